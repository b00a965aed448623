package bler

import "testing"

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		load()
	}
}

func BenchmarkInformation(b *testing.B) {
	m := New(1)
	for i := 0; b.Loop(); i++ {
		m.Information(4, float32(i&63))
	}
}

func BenchmarkThreshold(b *testing.B) {
	m := New(1)
	for i := 0; b.Loop(); i++ {
		m.Threshold(10000, 15000+i&4095, 4)
	}
}

func BenchmarkFirstReception(b *testing.B) {
	m := New(1)
	for i := 0; b.Loop(); i++ {
		var s Soft
		m.Combine(&s, Transmission{10000, 15000 + i&4095, 4, 0, 0.68})
	}
}

func BenchmarkSecondReception(b *testing.B) {
	m := New(1)
	var first Soft
	m.Combine(&first, Transmission{10000, 15000, 4, 0, 0.4})
	for b.Loop() {
		s := first
		m.Combine(&s, Transmission{10000, 15000, 4, 2, 0.4})
	}
}
