"""Published statements, written as conditions and put to the test."""
