"""Runs extraction over many files and pages: in worker processes or on a cluster, and resumably.

Start at `folder_run` (results on disk), `each_file` or `single` (results in memory). The `scheduler` keeps a
`file_plan` for each input, which asks for `tasks`. One of the `pools` hands each task to `performing`, in a worker.
Only workers load the readers and parsers, so the steering process stays small and starts quickly.
"""
