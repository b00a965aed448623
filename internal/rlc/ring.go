package rlc

// ring is a queue with access by position. It holds no memory until it is used.
type ring[T any] struct {
	items   []T // a power of two of them
	head, n int
}

func (r *ring[T]) at(i int) *T { return &r.items[(r.head+i)&(len(r.items)-1)] }

func (r *ring[T]) push(item T) {
	if r.n == len(r.items) {
		r.grow()
	}
	*r.at(r.n) = item
	r.n++
}

func (r *ring[T]) grow() {
	items := make([]T, max(4, 2*len(r.items)))
	n := copy(items, r.items[r.head:])
	copy(items[n:], r.items[:r.head])
	r.items = items
	r.head = 0
}

// reach returns item i, after lengthening the queue with zero values if need be.
func (r *ring[T]) reach(i int) *T {
	var zero T
	for r.n <= i {
		r.push(zero)
	}
	return r.at(i)
}

// drop removes the first n items.
func (r *ring[T]) drop(n int) {
	r.head = (r.head + n) & (len(r.items) - 1)
	r.n -= n
}

func (r *ring[T]) insert(i int, item T) {
	r.push(item)
	for j := r.n - 1; j > i; j-- {
		*r.at(j) = *r.at(j - 1)
	}
	*r.at(i) = item
}

func (r *ring[T]) remove(i int) {
	for ; i > 0; i-- {
		*r.at(i) = *r.at(i - 1)
	}
	r.drop(1)
}

// emptied returns an empty queue with the same memory.
func (r *ring[T]) emptied() ring[T] { return ring[T]{items: r.items} }
