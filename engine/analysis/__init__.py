"""What-if tools. Each works on any model, through the parameter declarations."""
