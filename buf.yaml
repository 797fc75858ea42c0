version: v2
modules:
  - path: proto/src/main/proto
lint:
  use:
    - STANDARD
  except:
    # A query is the same message on every call that carries it, and so is the outcome of a write.
    - RPC_REQUEST_RESPONSE_UNIQUE
    - RPC_REQUEST_STANDARD_NAME
    - RPC_RESPONSE_STANDARD_NAME
breaking:
  use:
    - FILE
