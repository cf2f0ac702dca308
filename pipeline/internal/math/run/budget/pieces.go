package budget

// Piecework is the work after which a task that can be continued returns its state. A checkpoint keeps each piece.
const Piecework = 100 * Millisecond
