support_dep = declare_dependency(dependencies: [engine_dep, simio_dep])
