"""Moveout and velocity analysis"""
