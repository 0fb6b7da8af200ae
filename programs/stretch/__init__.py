"""Time stretches and azimuth moveout"""
