package task

// Lacking stands for a result whose input is not there, with the input's error.
func Lacking[V, Input any](input Result[Input]) Result[V] {
	return Result[V]{Err: input.Err, Done: input.Done, Fraction: -1}
}
