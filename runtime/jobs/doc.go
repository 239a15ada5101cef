// Package jobs runs independent tasks, and records long runs.
//
// A [Task] turns bytes and a seed into bytes. Since its result depends on
// nothing else, it does not matter where or when it is computed.
//
//	Batch    tasks of one Kind, with the data that they share
//	Backend  what runs a batch: NewLocal for this machine, NewSlurm for a cluster
//	Run      a folder that a process is writing: Create, Resume, Repeat
//	Record   such a folder, only for reading: Open, Compare
//
// A [Run] journals every finished task, and every answer that hung on the clock or
// on a signal. It is resumed by starting its script again and serving it from the
// journal. docs/runs.md describes the folder.
//
// Names that are marked as plumbing join a run to Spindle's Lua host. They are not for users.
package jobs
