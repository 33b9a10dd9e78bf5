"""The messages of proto/reprise/v1.

They live in a descriptor pool of their own, so a program may also load code that it generated from
any version of those files.
"""

from functools import cache
from importlib import resources
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory


@cache
def pool() -> descriptor_pool.DescriptorPool:
    serialized = resources.files("reprise_text").joinpath("contract.binpb").read_bytes()
    own = descriptor_pool.DescriptorPool()
    for file in descriptor_pb2.FileDescriptorSet.FromString(serialized).file:
        own.AddSerializedFile(file.SerializeToString())
    return own


@cache
def message_class(name: str) -> Any:
    return message_factory.GetMessageClass(pool().FindMessageTypeByName(f"reprise.v1.{name}"))
