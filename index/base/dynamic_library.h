#ifndef REPRISE_INDEX_BASE_DYNAMIC_LIBRARY_H_
#define REPRISE_INDEX_BASE_DYNAMIC_LIBRARY_H_

#include <dlfcn.h>

namespace reprise::base {

// Sets `function` from a library that dlopen has given. False if that has no such symbol.
template <typename Function>
bool FindFunction(void* library, const char* name, Function*& function) {
  function = reinterpret_cast<Function*>(dlsym(library, name));
  return function != nullptr;
}

}  // namespace reprise::base

#endif  // REPRISE_INDEX_BASE_DYNAMIC_LIBRARY_H_
