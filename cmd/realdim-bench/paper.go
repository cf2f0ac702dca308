package main

import "fmt"

// A paperRow is a row of Table 1 of Lairez and Safey El Din, measured on one core of a 2 GHz Xeon E7-4820.
type paperRow struct {
	name          string
	fibersByDepth []int
	maxDegree     int
	// seconds is the time of the paper's algorithm, and best that of the fastest method in the table. Zero is unknown.
	seconds, best float64
}

// The time of d_3_7 is misprinted, and the instance of the last row, Sottile, is not public.
var table1 = []paperRow{
	{"p_4", []int{2, 4, 1}, 16, 0.4, 0.1},
	{"p_5", []int{10, 10, 1}, 84, 38, 3.2},
	{"p_6", []int{10, 10, 1}, 292, 786, 18},
	{"p_7", []int{10, 10, 1}, 940, 9450, 9450},
	{"p_8", []int{10, 10, 1}, 2568, 538028, 538028},
	{"b_4", []int{2, 1}, 400, 43, 0.9},
	{"b_5", []int{2, 1}, 2100, 8280, 16},
	{"d_3_5", []int{8, 14, 12, 1}, 264, 416, 416},
	{"d_3_6", []int{4, 8, 12, 8, 1}, 288, 836, 836},
	{"d_3_7", []int{8, 8, 12, 12, 1}, 288, 0, 0},
	{"d_4_3", []int{12, 14}, 756, 334, 334},
	{"d_4_4", []int{16, 22, 14}, 2328, 31060, 31060},
	{"s_3_5", []int{4, 8, 6}, 176, 84, 84},
	{"s_3_6", []int{8, 16, 10, 1}, 296, 2144, 2144},
	{"s_3_7", []int{6, 12, 12, 10, 1}, 448, 6411, 6411},
	{"s_4_5", []int{4, 6}, 192, 108, 108},
	{"s_4_6", []int{4, 8, 6}, 344, 1860, 1860},
	{"s_4_7", []int{10, 14, 14, 8}, 344, 35814, 35814},
	{"s_5_6", []int{2, 2}, 688, 2329, 2329},
	{"vor_1", []int{5, 8, 6, 4, 1}, 544, 61705, 61705},
}

// inPaper returns the paper's row of that name, or an empty one.
func inPaper(name string) paperRow {
	for _, row := range table1 {
		if row.name == name {
			return row
		}
	}
	return paperRow{}
}

// expand returns the rows that a name stands for: "table1", its "short" rows, which took the paper under 2,500 s,
// its other, "long" ones, the usual sizes of one or all "ladders", or the row of that name.
func expand(name string) []string {
	var rows []string
	for _, row := range table1 {
		short := 0 < row.seconds && row.seconds < 2500
		if name == "table1" || name == "short" && short || name == "long" && !short {
			rows = append(rows, row.name)
		}
	}
	for _, l := range ladders {
		for _, size := range l.usual {
			if name == "ladders" || name == l.name {
				rows = append(rows, fmt.Sprintf("%s_%d", l.name, size))
			}
		}
	}
	if rows == nil {
		return []string{name}
	}
	return rows
}
