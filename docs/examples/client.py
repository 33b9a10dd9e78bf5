"""Stores a document, then looks for it, with nothing but gRPC and the code that protoc generates.

    protoc -I proto --python_out=. --grpc_out=. \
        --plugin=protoc-gen-grpc="$(which grpc_python_plugin)" proto/reprise/v1/*.proto
    PYTHONPATH=. python3 docs/examples/client.py 127.0.0.1:50051
"""

import sys

import grpc
from reprise.v1 import document_pb2, ingest_pb2, ingest_pb2_grpc, plagiarism_pb2, query_pb2_grpc

SOURCE = (
    "The keeper climbed the stairs each evening, trimmed the wick, polished the great lens, "
    "and wrote the weather in a narrow green book"
)
ESSAY = f"My essay begins here. {SOURCE}, or so they say."


def main(address: str) -> None:
    # Without this option, gRPC sends even loopback traffic to the environment's http_proxy.
    with grpc.insecure_channel(address, [("grpc.enable_http_proxy", 0)]) as channel:
        source = document_pb2.Document(id="lighthouse", text=SOURCE)
        put = ingest_pb2.PutDocumentRequest(collection="example", document=source)
        ingest_pb2_grpc.IngestServiceStub(channel).PutDocument(put, timeout=30)

        essay = document_pb2.Document(text=ESSAY)
        check = plagiarism_pb2.CheckPlagiarismRequest(collection="example", document=essay)
        result = query_pb2_grpc.QueryServiceStub(channel).CheckPlagiarism(check, timeout=30)
    for found in result.sources:
        for passage in found.passages:
            print(f"{passage.query_start} to {passage.query_end} comes from {found.id}")


if __name__ == "__main__":
    try:
        main(sys.argv[1] if len(sys.argv) > 1 else "127.0.0.1:50051")
    except grpc.RpcError as error:
        sys.exit(f"error: {error.details()}")
