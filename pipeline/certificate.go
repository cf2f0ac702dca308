package pipeline

import "context"

// deadline returns the Unix time in nanoseconds at which a call will be stopped, or 0 if there is none that fits.
func deadline(ctx context.Context) int64 {
	end, limited := ctx.Deadline()
	if !limited || end.Year() > 2200 {
		return 0
	}
	return end.UnixNano()
}
