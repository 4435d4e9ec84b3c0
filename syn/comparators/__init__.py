"""The study of HMTX's VID comparator."""
