"""Runs extraction over many files and pages: in worker processes or on a cluster, and resumably.

`run` steers a `job` for each input. A job asks for `tasks`, a `pool` or a `cluster` hands them to a `worker`, and
`work` does them. Only `work` loads the readers and parsers, so the steering process stays small and starts quickly.
"""
