package mechanism

// Classes is a partition of 0, …, n−1.
type Classes []int

// NewClasses returns the finest partition.
func NewClasses(n int) Classes {
	c := make(Classes, n)
	for i := range c {
		c[i] = i
	}
	return c
}

// First returns the least member of the class of i.
func (c Classes) First(i int) int {
	for ; c[i] != i; i = c[i] {
		c[i] = c[c[i]]
	}
	return i
}

// Join merges two classes, and reports whether they were two.
func (c Classes) Join(i, j int) bool {
	i, j = c.First(i), c.First(j)
	c[max(i, j)] = min(i, j)
	return i != j
}

// All returns the classes and their members in increasing order.
func (c Classes) All() (all [][]int) {
	place := make([]int, len(c))
	for i := range c {
		if c.First(i) == i {
			place[i], all = len(all), append(all, nil)
		}
		all[place[c.First(i)]] = append(all[place[c.First(i)]], i)
	}
	return all
}
