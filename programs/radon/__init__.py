"""Radon transforms"""
