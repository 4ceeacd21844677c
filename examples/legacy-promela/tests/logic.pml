init {
	assert(a && b);
	assert(a || 1);
	assert(!a)
}
