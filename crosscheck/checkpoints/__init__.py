"""Finished work on disk, from which an interrupted command resumes."""
