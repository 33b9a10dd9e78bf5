include(CMakeFindDependencyMacro)
find_dependency(absl)
find_dependency(Protobuf)
find_dependency(gRPC CONFIG)

include(${CMAKE_CURRENT_LIST_DIR}/RepriseTargets.cmake)
target_compile_features(Reprise::client INTERFACE cxx_std_20)
