"""The Gaussian wake model as compiled kernels."""
