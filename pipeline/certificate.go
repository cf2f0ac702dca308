package pipeline

import (
	"context"
	"time"

	"realdim/pipeline/internal/wire/job"
)

// certify asks req for a certificate, if one is wanted.
func (o Options) certify(req *job.Request) error {
	switch {
	case !o.Certificate:
		return nil
	case req.Method != job.Auto:
		return badInput("a certificate needs the method auto, not %s", req.Method)
	case o.Parameter != "":
		return badInput("a certificate is for one dimension, so it does not go with a parameter")
	case req.Local:
		return badInput("a certificate is for the whole set, and not for the dimension at a point")
	case o.Near != nil || o.NearText != "":
		return badInput("a certificate is for the whole set; for the part near a point, add the box to the system as inequalities")
	}
	req.Certificate = true
	return nil
}

// deadline returns the Unix time in nanoseconds at which a call will be stopped, or 0 if there is none that fits.
func (o Options) deadline(ctx context.Context, start time.Time) int64 {
	end, limited := ctx.Deadline()
	if own := start.Add(o.Timeout); o.Timeout > 0 && (!limited || own.Before(end)) {
		end, limited = own, true
	}
	if !limited || end.Year() > 2200 {
		return 0
	}
	return end.UnixNano()
}
