"""Structured assign/use programs: is each variable's first value live, dead or half-dead?"""
