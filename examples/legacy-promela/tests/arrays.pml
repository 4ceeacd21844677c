init {
	x = queue[i];
	queue[2] = len(queue)
}
