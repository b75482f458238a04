"""Momentum space: the renormalised terms with free electron lines."""
