byte jobs[2 * (3 + 1)];
int next;

proctype Worker() {
	do
	:: next < len(jobs) && !jobs[next] -> jobs[next] = 1 << next % 8
	:: next + 1 >= len(jobs) || jobs[next - 1] > -next -> break
	od
}

init { run Worker() }
