package io.scopecast.wire;

import io.scopecast.core.admin.Following;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.core.internal.follow.ClaimReply;
import io.scopecast.v1.HoldLayerRequest;
import io.scopecast.v1.HoldLayerResponse;
import java.time.Duration;

/** Followers' claims and checkpoints on the wire. */
public final class FollowerCodec {
  private FollowerCodec() {}

  public static io.scopecast.v1.Checkpoint encode(Checkpoint step) {
    return io.scopecast.v1.Checkpoint.newBuilder()
        .setFollowerId(step.followerId())
        .setFrom(step.from())
        .setTo(step.to())
        .build();
  }

  public static HoldLayerRequest encode(Claim claim) {
    var message =
        HoldLayerRequest.newBuilder()
            .setLayer(claim.layer())
            .setSource(claim.source())
            .setCheckpoint(encode(claim.checkpoint()))
            .setLeaseMillis((int) claim.lease().toMillis())
            .setForget(claim.forget());
    return (claim.age() == null ? message : message.setAgeMillis(claim.age().toMillis())).build();
  }

  public static HoldLayerResponse encode(ClaimReply reply) {
    return HoldLayerResponse.newBuilder()
        .setHeld(reply.held())
        .setSource(reply.source())
        .setCheckpoint(reply.checkpoint())
        .build();
  }

  static io.scopecast.v1.Following encode(Following following) {
    var message =
        io.scopecast.v1.Following.newBuilder()
            .setSource(following.source())
            .setActive(following.active());
    return (following.age() == null ? message : message.setAgeMillis(following.age().toMillis()))
        .build();
  }

  public static Checkpoint decode(io.scopecast.v1.Checkpoint step) {
    return new Checkpoint(step.getFollowerId(), step.getFrom(), step.getTo());
  }

  public static Claim decode(HoldLayerRequest request) {
    return new Claim(
        request.getLayer(),
        request.getSource(),
        decode(request.getCheckpoint()),
        Duration.ofMillis(request.getLeaseMillis()),
        request.hasAgeMillis() ? Duration.ofMillis(request.getAgeMillis()) : null,
        request.getForget());
  }

  public static ClaimReply decode(HoldLayerResponse response) {
    return new ClaimReply(response.getHeld(), response.getSource(), response.getCheckpoint());
  }

  static Following decode(io.scopecast.v1.Following following) {
    return new Following(
        following.getSource(),
        following.hasAgeMillis() ? Duration.ofMillis(following.getAgeMillis()) : null,
        following.getActive());
  }
}
