// Package worker runs a request in child processes, and is also the main loop of those processes.
//
// The host is the caller's process. It starts one driver, which runs the recursion and issues tasks, and a crew of
// workers, which perform them. Tasks and results pass through the host, which remembers the results. So any child may
// die at any time: a worker's task goes to another, and a new driver replays the old one's tasks from memory.
//
// [Run] is the host's side and [Serve] the children's.
package worker
