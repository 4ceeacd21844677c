init {
	assert(a < b);
	assert(a > 1);
	assert(2 <= b);
	assert(a >= b);
	assert(a == 3);
	assert(a != b)
}
