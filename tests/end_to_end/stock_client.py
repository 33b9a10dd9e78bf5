"""A gRPC client as anyone would make it: generated from proto/ by protoc, with nothing of ours."""

import importlib
import shutil
import subprocess
import sys
from types import SimpleNamespace

import grpc
from harness import ROOT


def generate(folder):
    """All messages and stubs, in one namespace."""
    protos = sorted((ROOT / "proto").rglob("*.proto"))
    plugin = f"--plugin=protoc-gen-grpc={shutil.which('grpc_python_plugin')}"
    outputs = [f"--python_out={folder}", f"--grpc_out={folder}"]
    subprocess.run(["protoc", "-I", ROOT / "proto", plugin, *outputs, *protos], check=True)
    sys.path.insert(0, str(folder))
    names = {}
    for proto in protos:
        for suffix in ("_pb2", "_pb2_grpc"):
            names |= vars(importlib.import_module(f"reprise.v1.{proto.stem}{suffix}"))
    return SimpleNamespace(**{name: value for name, value in names.items() if name[0].isupper()})


class Client:
    """`client.PutDocument(document=...)` makes the request from its fields, and the call."""

    def __init__(self, api, address, credentials=None, token=None, timeout=120):
        options = [
            ("grpc.enable_http_proxy", 0),
            ("grpc.max_receive_message_length", -1),
            ("grpc.use_local_subchannel_pool", 1),
        ]
        if credentials:
            self.channel = grpc.secure_channel(address, credentials, options)
        else:
            self.channel = grpc.insecure_channel(address, options)
        self.api = api
        self.options = {
            "metadata": [("authorization", f"Bearer {token}")] if token else [],
            "timeout": timeout,
        }
        self.calls = {}
        for stub in (api.IngestServiceStub, api.QueryServiceStub, api.AdminServiceStub):
            self.calls |= vars(stub(self.channel))

    def __getattr__(self, method):
        request = getattr(self.api, f"{method}Request")
        if method == "PutDocuments":
            return lambda **fields: next(self.calls[method](iter([request(**fields)]), **self.options))
        return lambda **fields: self.calls[method](request(**fields), **self.options)

    def health(self, service=""):
        """Whether the standard health service says SERVING."""
        request = b"\x0a" + bytes([len(service)]) + service.encode()
        return self.channel.unary_unary("/grpc.health.v1.Health/Check")(request, timeout=60) == b"\x08\x01"


def refusal(call, **fields):
    """The name of the status code that the call ends with, and its message."""
    try:
        call(**fields)
    except grpc.RpcError as error:
        return error.code().name, error.details()
    return "OK", ""
