YACC_FILL := $(shell command -v yacc-fill)
# The lock is the completed grammar, so it builds without the tool.
GRAMMAR = $(if $(YACC_FILL),filled,lock)

area: area.tab.c
	$(CC) $(CFLAGS) -o $@ $<

area.tab.c: area.$(GRAMMAR).y
	bison -o $@ $<

# NAME.fill is as new as the last check of the lock. A failed one takes the stale grammar with it.
%.fill: %.y %.txt %.lock.y
	rm -f $@
	yacc-fill $< -e $*.txt --lock $*.lock.y --locked --generated -o $@ || { rm -f $*.filled.y; exit 1; }

# NAME.filled.y is only as new as its last change, so an unchanged result recompiles nothing.
%.filled.y: %.fill
	@cmp -s $< $@ || cp $< $@

area.lock.y:
	$(error there is no lock $@; write it with 'make refill')

refill:
	yacc-fill area.y -e area.txt --strict --lock area.lock.y -o /dev/null

clean:
	rm -f area area.tab.c area.fill area.filled.y

.PHONY: refill clean
.PRECIOUS: %.fill
# Turns off make's own rule for .y files, which would give the holes to yacc.
.SUFFIXES:
