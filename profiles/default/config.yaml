# The default scheduler solves an integer program before each job, which two-second jobs notice.
scheduler: greedy
