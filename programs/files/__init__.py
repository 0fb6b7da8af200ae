"""Files and headers"""
