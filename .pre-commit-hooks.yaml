- id: staticwise
  name: Staticwise
  description: Finds bugs of static lifetime, linkage and singletons in C++
  entry: staticwise check
  language: node
  types: [c++]
  # Each run reads the whole repository, so one run takes all the files.
  require_serial: true
