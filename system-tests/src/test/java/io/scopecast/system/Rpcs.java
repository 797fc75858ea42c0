package io.scopecast.system;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.stub.ClientCalls;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.wire.Channels;
import java.util.ArrayList;
import java.util.List;

/** Calls any gRPC method of a server by its name. */
final class Rpcs {
  private Rpcs() {}

  /** Every method that the server's own reflection knows of. */
  static List<String> methods(ServiceProcess server, String token) throws Exception {

    ManagedChannel channel = Channels.open(server.address(), Credentials.NONE.withToken(token));
    var reflection = ServerReflectionGrpc.newBlockingV2Stub(channel).serverReflectionInfo();
    reflection.write(ServerReflectionRequest.newBuilder().setListServices("").build());
    List<String> methods =
        new ArrayList<>(
            List.of(
                "grpc.reflection.v1.ServerReflection/ServerReflectionInfo",
                "grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"));
    for (var service : reflection.read().getListServicesResponse().getServiceList()) {
      reflection.write(
          ServerReflectionRequest.newBuilder().setFileContainingSymbol(service.getName()).build());
      var file =
          com.google.protobuf.DescriptorProtos.FileDescriptorProto.parseFrom(
              reflection.read().getFileDescriptorResponse().getFileDescriptorProto(0));
      file.getService(0)
          .getMethodList()
          .forEach(method -> methods.add(service.getName() + "/" + method.getName()));
    }
    channel.shutdownNow();
    return methods;
  }

  /** Sends one message, and takes a first response for success. */
  static Status.Code call(
      ServiceProcess server, String method, String token, com.google.protobuf.MessageLite request)
      throws Exception {
    var empty = com.google.protobuf.Empty.getDefaultInstance();
    var marshaller = io.grpc.protobuf.ProtoUtils.marshaller(empty);
    ManagedChannel channel = Channels.open(server.address(), Credentials.NONE.withToken(token));
    try {
      var descriptor =
          MethodDescriptor.newBuilder(marshaller, marshaller)
              .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
              .setFullMethodName(method)
              .build();
      var call = ClientCalls.blockingBidiStreamingCall(channel, descriptor, CallOptions.DEFAULT);
      // A message keeps the fields that it does not know.
      call.write(com.google.protobuf.Empty.parseFrom(request.toByteString()));
      call.halfClose();
      call.read();
      return Status.Code.OK;
    } catch (StatusException e) {
      return e.getStatus().getCode();
    } finally {
      channel.shutdownNow();
    }
  }
}
