package sat

import "container/heap"

// An order offers the variables that took part in recent conflicts first, each with the value that it last had.
type order struct {
	queue    []int // a heap of variables
	place    []int // of each in the queue, or −1
	activity []float64
	phase    []Literal
	// Later conflicts count for more, by 1 + growth.
	growth float64
}

func (o *order) add() Literal {
	l := Literal(2 * len(o.place))
	o.place, o.activity, o.phase = append(o.place, -1), append(o.activity, 0), append(o.phase, 0)
	o.release(l.Not())
	return l
}

// release takes back a literal that held.
func (o *order) release(l Literal) {
	if o.phase[l/2] = l; o.place[l/2] < 0 {
		heap.Push(o, int(l/2))
	}
}

// next returns a literal that is not assigned, if there is one.
func (o *order) next(assigned func(Literal) bool) (Literal, bool) {
	for len(o.queue) > 0 {
		if l := o.phase[heap.Pop(o).(int)]; !assigned(l) {
			return l, true
		}
	}
	return 0, false
}

func (o *order) bump(l Literal) {
	if o.activity[l/2] += 1 + o.growth; o.place[l/2] >= 0 {
		heap.Fix(o, o.place[l/2])
	}
}

func (o *order) decay() {
	const large = 0x1p300
	if o.growth = (1+o.growth)/0.95 - 1; o.growth > large {
		for v := range o.activity {
			o.activity[v] /= large
		}
		o.growth = 0
	}
}

func (o *order) Len() int { return len(o.queue) }

func (o *order) Less(i, j int) bool {
	u, v := o.queue[i], o.queue[j]
	return o.activity[u] > o.activity[v] || o.activity[u] == o.activity[v] && u < v
}

func (o *order) Swap(i, j int) {
	o.queue[i], o.queue[j] = o.queue[j], o.queue[i]
	o.place[o.queue[i]], o.place[o.queue[j]] = i, j
}

func (o *order) Push(v any) { o.place[v.(int)], o.queue = len(o.queue), append(o.queue, v.(int)) }

func (o *order) Pop() any {
	v := o.queue[len(o.queue)-1]
	o.place[v], o.queue = -1, o.queue[:len(o.queue)-1]
	return v
}
