from nrqed.runtime.jit import kernel


@kernel()
def square(x):
    return x * x
