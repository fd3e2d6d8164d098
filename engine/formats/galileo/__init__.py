"""Galileo fault trees (.dft), as Storm and DFTCalc write them.

A fault tree says what fails and a structure what works, so an `and` gate needs one of its inputs,
an `or` gate all, and KofN, which fails when K have failed, N − K + 1.
"""
