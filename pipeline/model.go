package pipeline

import "context"

// A model is what a file of another field describes, such as a mechanism. It answers by way of plain systems.
type model interface {
	// answer is [Dimension] for s, whose model this is. It refuses the options that it does not serve.
	answer(ctx context.Context, s *System, opts Options) (Result, error)
}

// readModel returns nil and no error if the text is no model file.
func readModel(ctx context.Context, in Input) (*System, error) {
	if s, err := readMechanism(ctx, in); s != nil || err != nil {
		return s, err
	}
	return readNetwork(ctx, in)
}
