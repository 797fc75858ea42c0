# R8 reads these rules from the jar.

# The full protobuf runtime finds a message's accessors by name, as in toString().
-keepclassmembers class io.scopecast.v1.** extends com.google.protobuf.GeneratedMessage {
  public *;
}
-keepclassmembers class io.scopecast.v1.** extends com.google.protobuf.GeneratedMessage$Builder {
  public *;
}
-keepclassmembers enum io.scopecast.v1.** {
  public *;
}

# Channels sets the flow-control window by reflection.
-keepclassmembers class * extends io.grpc.ManagedChannelBuilder {
  public *** flowControlWindow(int);
}

# gRPC finds its transport, resolver and load balancer by name.
-keep class io.grpc.okhttp.OkHttpChannelProvider { <init>(); }
-keep class io.grpc.internal.DnsNameResolverProvider { <init>(); }
-keep class io.grpc.internal.PickFirstLoadBalancerProvider { <init>(); }

# Only ClientMetrics and the servers use Micrometer.
-dontwarn io.micrometer.**

# Parts of JTS and gRPC that the client never reaches.
-dontwarn java.awt.**
-dontwarn javax.naming.**
-dontwarn com.squareup.okhttp.**
