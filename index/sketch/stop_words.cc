#include "index/sketch/stop_words.h"

namespace reprise {

std::string_view StopWords() {
  return "a an and are as at be been but by can for from had has have he her his i if in is it its "
         "not of on or s said she that the their there they this to was we were which who will "
         "with would you";
}

}  // namespace reprise
