"""Arrays and axes"""
