"""Inversion"""
