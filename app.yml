# The manifest from which `staticwise setup` registers the App. docs/deployment.md says why each permission is needed.
name: Staticwise
description: Reviews C++ pull requests for bugs of static lifetime, linkage and singletons.
public: false

default_permissions:
  checks: write
  contents: read
  issues: read
  merge_queues: read
  metadata: read
  pull_requests: write

default_events:
  - check_run
  - check_suite
  - issue_comment
  - merge_group
  - pull_request
  - pull_request_review_comment
