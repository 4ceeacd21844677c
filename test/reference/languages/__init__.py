"""What each example's language means, written apart from its grammar.

Each module has evaluate(text, context), which returns the program's output, and SENTENCES, the
templates from which unseen inputs are drawn.
"""
