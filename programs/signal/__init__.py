"""Signal processing"""
