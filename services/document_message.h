#ifndef REPRISE_SERVICES_DOCUMENT_MESSAGE_H_
#define REPRISE_SERVICES_DOCUMENT_MESSAGE_H_

#include "index/read/document.h"
#include "reprise/v1/document.pb.h"

namespace reprise {

// A document that was read, as the calls take it.
v1::Document ToMessage(Document document);

}  // namespace reprise

#endif  // REPRISE_SERVICES_DOCUMENT_MESSAGE_H_
