package io.scopecast.serving;

import static java.util.Objects.requireNonNull;

import io.grpc.MethodDescriptor;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.CellServiceGrpc;

/** Which right each gRPC method needs. A method that is added later needs the most. */
final class MethodRights {
  private static final String LIST = AdminServiceGrpc.getListLayersMethod().getFullMethodName();
  private static final String EXPORT = AdminServiceGrpc.getExportLayerMethod().getFullMethodName();

  private MethodRights() {}

  /** Throws unless the caller may use the method for some layer. */
  static void checkCall(MethodDescriptor<?, ?> method, Caller caller) {
    String service = requireNonNull(method.getServiceName());
    if (service.equals(CellServiceGrpc.SERVICE_NAME)) {
      // The cell host checks the layer of each query.
      caller.requireSome(Right.QUERY);
    } else if (namesLayer(method)) {
      caller.requireSome(rightFor(method));
    } else if (!method.getFullMethodName().equals(LIST)
        && !service.startsWith("grpc.reflection.")) {
      caller.requireAll(Right.QUERY, Right.EXPORT);
    }
  }

  /** Throws unless the caller may use the method for the layer that its first message names. */
  static void checkFirstMessage(MethodDescriptor<?, ?> method, Caller caller, Object first) {
    if (namesLayer(method)) {
      var message = (com.google.protobuf.Message) first;
      caller.require(
          rightFor(method),
          (String) message.getField(message.getDescriptorForType().findFieldByName("layer")));
    }
  }

  private static boolean namesLayer(MethodDescriptor<?, ?> method) {
    return AdminServiceGrpc.SERVICE_NAME.equals(method.getServiceName())
        && !method.getFullMethodName().equals(LIST);
  }

  private static Right rightFor(MethodDescriptor<?, ?> method) {
    return method.getFullMethodName().equals(EXPORT) ? Right.EXPORT : Right.WRITE;
  }
}
