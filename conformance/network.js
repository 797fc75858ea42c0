// A way to the server, on loopback, that can fail as a mobile network does.
import { once } from "node:events";
import { connect, createServer } from "node:net";

/** `target` gives the server's present `host:port`. */
export async function startNetwork(target) {
  const links = new Set();
  let state = "up";

  const relay = createServer((near) => {
    if (state === "down") return near.destroy();
    const { hostname, port } = new URL(`tcp://${target()}`);
    const far = connect(port, hostname);
    const link = { near, far, isDead: state === "silent" };
    links.add(link);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.setNoDelay();
      from.on("data", (bytes) => {
        network.bytes += bytes.length;
        if (!link.isDead) to.write(bytes);
      });
      // An error is followed by "close". On a dead link the other side hears of neither.
      from.on("error", () => {}).on("close", () => link.isDead || to.end());
    }
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");

  const network = {
    address: `127.0.0.1:${relay.address().port}`,
    /** Both ways, so far. */
    bytes: 0,
    /** "down" resets connections and refuses new ones. "silent" loses all that is sent, and "up" serves new connections only. */
    set(next) {
      state = next;
      for (const link of state === "up" ? [] : links) {
        link.isDead = true;
        if (state === "down") {
          link.near.destroy();
          link.far.destroy();
        }
      }
    },
    close() {
      network.set("down");
      relay.close();
    },
  };
  return network;
}
