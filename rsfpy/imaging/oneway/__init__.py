"""Depth imaging by one-way waves, with the extended split-step Fourier method.

`medium` cuts a slowness model into layers, and `wavefield` steps batches of frequencies through them.
`zero_offset` and `shot_profile` are the two migrations; `lags` has the latter's extended images.
"""
