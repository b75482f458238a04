from nrqed.jit import kernel


@kernel()
def square(x):
    return x * x
