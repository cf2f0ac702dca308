package pipeline

// A Mechanism describes the model of a mechanism for which a [Result] holds.
type Mechanism struct {
	// Format is "MJCF", "URDF" or "SDF".
	Format string `json:"format"`
	// Size is the diagonal of the box around the joints, in the file's unit. Tolerance is a fraction of it.
	Size      float64 `json:"size"`
	Tolerance float64 `json:"tolerance"`
	// Gap is how far the loops are from closed, as a fraction of Size, at the pose where they come closest.
	Gap float64 `json:"gap"`
	// Gruebler is Grübler's count: the joints' freedoms, less six for each loop and one for each coupling.
	Gruebler int `json:"gruebler"`
	// Estimate is the mobility as floating point suggests it. It is not proved, and is -1 if there is none.
	Estimate int     `json:"estimate"`
	Joints   []Joint `json:"joints"`
	Loops    []Loop  `json:"loops"`
}

// A Joint is a joint of a [Mechanism], or a constraint that closes a loop as a joint would.
type Joint struct {
	Name string `json:"name"`
	// Kind is "hinge", "slide" or "ball".
	Kind string `json:"kind"`
	// State is "moves", "locked" or "unknown".
	State string `json:"state"`
	// Position is the joint's value at the pose that the answer is for: an angle in radians, a length, or the
	// quaternion w, x, y, z of a ball.
	Position []float64 `json:"position"`
}

// A Loop is a closed chain of joints of a [Mechanism].
type Loop struct {
	// Kind names the motions that its joints can compose, such as "planar", "spherical" or "spatial".
	Kind   string   `json:"kind"`
	Joints []string `json:"joints"`
	// Redundant counts those of its six constraints that follow, to first order, from the others and from earlier loops.
	Redundant int `json:"redundant"`
}
