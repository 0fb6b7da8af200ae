"""The GPU twins of the CPU kernels: CUDA C, and the Python that launches it through CuPy."""
