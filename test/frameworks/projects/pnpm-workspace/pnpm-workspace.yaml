packages:
  - apps/*
  - packages/*
updateNotifier: false
