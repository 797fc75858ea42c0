openapi: 3.1.0
info:
  title: Scopecast
  version: "1"
  description: >-
    Location queries answered with the region in which the answer stays true. A cell service has
    the operations tagged "queries", a data server those tagged "layers", and the standalone server
    all. Later releases may add members to any object.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - url: /
security:
  - token: []
  - {}
paths:
  /v1/layers/{layer}/nearest:
    get:
      operationId: nearest
      x-right: query
      tags: [queries]
      summary: The closest features of a layer of points or zones, closest first
      description: >-
        Within the scope they stay the same features, but may change places. The distance to a zone
        is that to its border, or zero inside it.
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/lon"
        - $ref: "#/components/parameters/lat"
        - {name: k, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 1}}
        - name: max_distance
          in: query
          description: Metres. Features that are farther away are left out.
          schema: {type: number, minimum: 0}
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/select"
        - $ref: "#/components/parameters/digest"
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/interest"
        - $ref: "#/components/parameters/layer_id"
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/nested"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /v1/layers/{layer}/within:
    get:
      operationId: within
      x-right: query
      tags: [queries]
      summary: The features of a point layer in a radius, a box or a geometry, closest first
      description: >-
        For a radius or a box, the scope is the position alone, and a range of over 1 MB is refused.
        For a geometry, the scope is everywhere, and the position is optional.
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/optional_lon"
        - $ref: "#/components/parameters/optional_lat"
        - name: geometry
          in: query
          description: An area, or with a radius a route, as WKT or GeoJSON
          schema: {type: string}
        - {name: radius, in: query, description: Metres, schema: {type: number, minimum: 0}}
        - {name: width, in: query, description: "Metres, with height", schema: {type: number, minimum: 0}}
        - {name: height, in: query, description: "Metres, with width", schema: {type: number, minimum: 0}}
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/select"
        - $ref: "#/components/parameters/digest"
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/interest"
        - $ref: "#/components/parameters/layer_id"
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/nested"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: withinBody
      x-right: query
      tags: [queries]
      summary: The same for a geometry that is too long for a URL
      description: It writes nothing, and a read token is enough.
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/optional_lon"
        - $ref: "#/components/parameters/optional_lat"
        - $ref: "#/components/parameters/radius"
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/select"
        - $ref: "#/components/parameters/digest"
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/interest"
        - $ref: "#/components/parameters/layer_id"
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/nested"
      requestBody:
        required: true
        description: Polygons or lines, as GeoJSON or WKT, with at most 50,000 points in 2 MiB
        content:
          application/geo+json:
            schema:
              oneOf:
                - $ref: "#/components/schemas/Geometry"
                - $ref: "#/components/schemas/Feature"
                - $ref: "#/components/schemas/FeatureCollection"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /v1/layers/{layer}/vicinity:
    get:
      operationId: vicinity
      x-right: query
      tags: [queries]
      summary: All that a client needs to answer for itself in a block around a position
      description: >-
        For geofences and offline use. The answer has the features within the radius of the scope, the k
        closest to every position in it, and perhaps some more. Zones come with their borders. The
        scopes of such answers leave no gaps between them.
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/lon"
        - $ref: "#/components/parameters/lat"
        - {name: k, in: query, description: None by default, schema: {type: integer, minimum: 1, maximum: 100}}
        - $ref: "#/components/parameters/radius"
        - {name: kind, in: query, description: Refuses a layer of the other kind, schema: {enum: [points, zones]}}
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/select"
        - $ref: "#/components/parameters/digest"
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/interest"
        - $ref: "#/components/parameters/layer_id"
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/nested"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /v1/layers/{layer}/zone:
    get:
      operationId: zone
      x-right: query
      tags: [queries]
      summary: The zones that contain a position, without their outlines
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/lon"
        - $ref: "#/components/parameters/lat"
        - $ref: "#/components/parameters/where"
        - $ref: "#/components/parameters/select"
        - $ref: "#/components/parameters/digest"
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/interest"
        - $ref: "#/components/parameters/layer_id"
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/nested"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /v1/layers/{layer}/value:
    get:
      operationId: value
      x-right: query
      tags: [queries]
      summary: The value that holds in the cell at a position, with that cell as its scope
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/lon"
        - $ref: "#/components/parameters/lat"
        - $ref: "#/components/parameters/digest"
        - $ref: "#/components/parameters/since"
        - $ref: "#/components/parameters/interest"
        - $ref: "#/components/parameters/layer_id"
        - $ref: "#/components/parameters/scope"
        - $ref: "#/components/parameters/nested"
      responses:
        "200": {$ref: "#/components/responses/Answer"}
        default: {$ref: "#/components/responses/Error"}
  /v1/reports:
    get:
      operationId: reports
      x-right: query
      tags: [queries]
      summary: Invalidation reports for the cell at a position, as server-sent events
      description: >-
        One "welcome" event, then a "report" event every interval unless a quiet interval is given. Each has the id EPOCH-REVISION.
        If the server ends the stream, a last "end" event holds an Error.
      parameters:
        - $ref: "#/components/parameters/lon"
        - $ref: "#/components/parameters/lat"
        - name: since
          in: query
          description: The id of the last event seen. The welcome tells what changed after it.
          schema: {type: string}
        - $ref: "#/components/parameters/interest"
        - name: quiet_interval_millis
          in: query
          description: >-
            While nothing changes, or nothing in an urgent part of the interest, one report this
            often is enough. At most a minute is granted.
          schema: {type: integer, minimum: 1}
        - name: Last-Event-ID
          in: header
          description: The same, as EventSource sends it. It outranks the parameter.
          schema: {type: string}
      responses:
        "200":
          description: Events, whose data is one of these
          content:
            text/event-stream:
              schema:
                anyOf:
                  - $ref: "#/components/schemas/Welcome"
                  - $ref: "#/components/schemas/Report"
                  - $ref: "#/components/schemas/Error"
        default: {$ref: "#/components/responses/Error"}
  /v1/layers:
    get:
      operationId: listLayers
      x-right: none
      tags: [layers]
      summary: All layers, in the order of their names
      responses:
        "200":
          description: The layers
          content:
            application/json:
              schema:
                type: object
                required: [layers]
                properties:
                  layers: {type: array, items: {$ref: "#/components/schemas/Layer"}}
        default: {$ref: "#/components/responses/Error"}
  /v1/layers/{layer}:
    put:
      operationId: importLayer
      x-right: write
      tags: [layers]
      summary: Make a layer hold exactly these features, and create it if need be
      description: Only features that differ from the stored ones invalidate caches.
      parameters:
        - $ref: "#/components/parameters/layer"
        - name: kind
          in: query
          description: By default the first feature decides between points and zones.
          schema: {$ref: "#/components/schemas/Kind"}
        - name: distribution
          in: query
          description: For a layer of values, the layer of scopes that it uses.
          schema: {type: string}
      requestBody: {$ref: "#/components/requestBodies/Features"}
      responses:
        "200": {$ref: "#/components/responses/Written"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: dropLayer
      x-right: write
      tags: [layers]
      summary: Remove a layer with all its features
      parameters:
        - $ref: "#/components/parameters/layer"
      responses:
        "200": {$ref: "#/components/responses/Written"}
        default: {$ref: "#/components/responses/Error"}
  /v1/layers/{layer}/features:
    get:
      operationId: listFeatures
      x-right: export
      tags: [layers]
      summary: A layer's features, to draw them
      description: Past the limit it gives an even sample, and it stops at about 16 MB.
      parameters:
        - $ref: "#/components/parameters/layer"
        - name: bbox
          in: query
          description: "west,south,east,north. It narrows layers of points and of zones."
          schema: {type: string}
        - $ref: "#/components/parameters/where"
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 1000}}
        - $ref: "#/components/parameters/nested"
      responses:
        "200":
          description: The features
          content:
            application/geo+json:
              schema:
                allOf:
                  - $ref: "#/components/schemas/FeatureCollection"
                  - type: object
                    required: [matched]
                    properties:
                      matched: {type: integer, description: "How many there are, listed or not"}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: putFeatures
      x-right: write
      tags: [layers]
      summary: Add or replace features, in one commit
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/lifetime"
        - $ref: "#/components/parameters/unchanged_since"
      requestBody: {$ref: "#/components/requestBodies/Features"}
      responses:
        "200": {$ref: "#/components/responses/Written"}
        default: {$ref: "#/components/responses/Error"}
    patch:
      operationId: patchFeatures
      x-right: write
      tags: [layers]
      summary: Change parts of features, in one commit
      description: If the layer lacks one of them, nothing is changed, and the status is 404.
      parameters:
        - $ref: "#/components/parameters/layer"
        - $ref: "#/components/parameters/lifetime"
        - $ref: "#/components/parameters/unchanged_since"
      requestBody:
        required: true
        content:
          application/geo+json:
            schema:
              type: object
              required: [features]
              properties:
                features:
                  type: array
                  items: {allOf: [{$ref: "#/components/schemas/Patch"}, {required: [id]}]}
      responses:
        "200": {$ref: "#/components/responses/Written"}
        default: {$ref: "#/components/responses/Error"}
  /v1/layers/{layer}/features/{id}:
    patch:
      operationId: patchFeature
      x-right: write
      tags: [layers]
      summary: Change part of a feature
      parameters:
        - $ref: "#/components/parameters/layer"
        - {name: id, in: path, required: true, schema: {type: string}}
        - $ref: "#/components/parameters/lifetime"
        - $ref: "#/components/parameters/unchanged_since"
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Patch"}
      responses:
        "200": {$ref: "#/components/responses/Written"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      operationId: deleteFeature
      x-right: write
      tags: [layers]
      summary: Delete a feature
      description: An id that the layer lacks gives a warning, so the call is safe to repeat.
      parameters:
        - $ref: "#/components/parameters/layer"
        - {name: id, in: path, required: true, schema: {type: string}}
        - $ref: "#/components/parameters/unchanged_since"
      responses:
        "200": {$ref: "#/components/responses/Written"}
        default: {$ref: "#/components/responses/Error"}
  /v1/openapi.json:
    get:
      operationId: describe
      x-right: none
      tags: [queries, layers]
      summary: This document
      responses:
        "200":
          description: OpenAPI 3.1
          content:
            application/json:
              schema: {type: object}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: >-
        Needed if the server has static tokens or an identity provider. Each operation's x-right
        names the right that the token needs to the layer. A static read token may query and export
        every layer, and a write token may also write.
  parameters:
    lifetime:
      name: lifetime_seconds
      in: query
      description: Seconds after which each feature that is written is deleted. It sets the property scopecast_expires_at.
      schema: {type: number, exclusiveMinimum: 0}
    unchanged_since:
      name: unchanged_since
      in: query
      description: Refuse with 409 if a later revision has added, changed or deleted one of these features.
      schema: {type: integer, minimum: 0}
    layer: {name: layer, in: path, required: true, schema: {type: string}}
    lon: {name: lon, in: query, required: true, schema: {type: number, minimum: -180, maximum: 180}}
    lat: {name: lat, in: query, required: true, schema: {type: number, minimum: -90, maximum: 90}}
    optional_lon:
      name: lon
      in: query
      description: Required without a geometry. With one, distances are from its first point by default.
      schema: {type: number, minimum: -180, maximum: 180}
    optional_lat: {name: lat, in: query, description: With lon, schema: {type: number, minimum: -90, maximum: 90}}
    radius: {name: radius, in: query, description: Metres, schema: {type: number, minimum: 0}}
    where:
      name: where
      in: query
      description: Which features count, as in "beds>100 and status=OPEN"
      schema: {type: string}
    select:
      name: select
      in: query
      description: The properties to send, separated by commas; all by default
      schema: {type: string}
    digest:
      name: digest
      in: query
      description: Makes this a check. If the answer here still has this digest, it is not sent again.
      schema: {type: string}
    since:
      name: since
      in: query
      description: >-
        The EPOCH-REVISION of the caller's cache. The answer is no older, and its catch_up tells what
        changed in between. A 409 means that the epoch has changed.
      schema: {type: string}
    interest:
      name: interest
      in: query
      description: >-
        The changes to tell of; all by default. An answer whose reach no part covers stays at its
        older revision.
      content:
        application/json:
          schema: {type: array, maxItems: 64, items: {$ref: "#/components/schemas/InterestPart"}}
    layer_id:
      name: layer_id
      in: query
      description: >-
        Lets the log confirm a check, without a search. Give the layer of the held answer only if
        that is true at "since", for this position, and the interest covers it.
      schema: {type: integer, minimum: 1}
    scope:
      name: scope
      in: query
      description: False leaves out scope, reach and digest, for a caller that keeps no cache.
      schema: {type: boolean, default: true}
    nested:
      name: nested
      in: query
      description: True gives the properties that are lists or objects as they were sent, and not as their JSON text.
      schema: {type: boolean, default: false}
  requestBodies:
    Features:
      required: true
      description: Up to 32 MiB. It lands whole or not at all.
      content:
        application/geo+json:
          schema:
            oneOf:
              - $ref: "#/components/schemas/Feature"
              - $ref: "#/components/schemas/FeatureCollection"
  responses:
    Answer:
      description: >-
        The answer, which is empty if there is nothing here; or, as application/json, the
        confirmation of a check
      content:
        application/geo+json:
          schema:
            allOf:
              - $ref: "#/components/schemas/FeatureCollection"
              - type: object
                required: [layer_id, epoch, revision, age_millis]
                properties:
                  scope:
                    $ref: "#/components/schemas/Geometry"
                    description: Where the answer is true. A Point is that position alone.
                  safe_radius_meters:
                    type: number
                    description: >-
                      The answer is true within this distance of the position. For a zone query, no
                      border is closer.
                  warnings:
                    type: array
                    description: What looks like a mistake in the query. The answer is right all the same.
                    items: {type: string}
                  reach:
                    $ref: "#/components/schemas/Box"
                    description: No change outside it can alter the answer.
                  layer_id: {type: integer, description: How reports name the layer}
                  epoch: {$ref: "#/components/schemas/Epoch"}
                  revision: {type: integer}
                  age_millis:
                    type: integer
                    description: No later revision existed this long before the request was sent.
                  digest: {type: string, description: Names this answer in a later check}
                  catch_up: {$ref: "#/components/schemas/CatchUp"}
        application/json:
          schema:
            type: object
            required: [unchanged, epoch, revision, age_millis]
            properties:
              unchanged: {const: true}
              epoch: {$ref: "#/components/schemas/Epoch"}
              revision: {type: integer}
              age_millis: {type: integer}
              catch_up: {$ref: "#/components/schemas/CatchUp"}
    Written:
      description: The write is durable.
      content:
        application/json:
          schema:
            type: object
            required: [layer, revision, upserted, deleted, warnings]
            properties:
              layer: {type: string}
              revision: {type: integer}
              upserted: {type: integer, description: Features that were added or changed}
              deleted: {type: integer}
              warnings: {type: array, items: {type: string}}
    Error:
      description: A 429 or a 503 is worth trying again after a pause.
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Error"}
  schemas:
    Error:
      type: object
      required: [status, message]
      properties:
        status: {type: string, description: The name of a gRPC status, examples: [NOT_FOUND]}
        message: {type: string}
    Epoch:
      type: string
      description: Names a history. Revisions compare only within one.
    Kind:
      enum: [points, zones, values, scopes]
    Box:
      type: array
      description: "West, south, east, north. If west > east, it crosses the antimeridian."
      items: {type: number}
      minItems: 4
      maxItems: 4
    Geometry:
      type: object
      required: [type, coordinates]
      properties:
        type: {enum: [Point, LineString, MultiLineString, Polygon, MultiPolygon]}
        coordinates: {type: array}
    Feature:
      type: object
      required: [type]
      properties:
        type: {const: Feature}
        id:
          type: [string, number]
          description: If it is missing, the property "id" is taken, or one is made from the feature's text.
        geometry:
          oneOf:
            - $ref: "#/components/schemas/Geometry"
            - type: "null"
        distance_meters: {type: number, description: "In a nearest or within answer: from the position"}
        border: {$ref: "#/components/schemas/Border"}
        cells: {type: array, description: "S2 tokens, for values and scopes", items: {type: string}}
        properties:
          type: [object, "null"]
          description: An array or an object is given as its JSON text, unless "nested" is true.
    Border:
      type: object
      description: >-
        For a zone in a nearest or vicinity answer with a scope: the part of its border from which to tell, in
        the scope, whether a position is inside and how far away the zone is. With a radius, the zone is all
        within it of the paths. Otherwise a position is on the anchor's side if the straight line between the two
        crosses an even number of the paths' edges.
      required: [paths, depth_meters]
      properties:
        paths: {type: array, description: Lists of positions, items: {type: array}}
        radius_meters: {type: number}
        anchor: {type: array, items: {type: number}}
        anchor_inside: {type: boolean}
        depth_meters: {type: number, description: About how far inside the whole zone one can get}
    FeatureCollection:
      type: object
      required: [type, features]
      properties:
        type: {const: FeatureCollection}
        features: {type: array, items: {$ref: "#/components/schemas/Feature"}}
    Layer:
      type: object
      required: [name, layer_id, kind, features, revision, distribution, properties]
      properties:
        name: {type: string}
        layer_id: {type: integer}
        kind: {$ref: "#/components/schemas/Kind"}
        features: {type: integer}
        revision: {type: integer, description: When it last changed}
        distribution: {type: [string, "null"]}
        properties: {type: array, items: {type: string}}
        following:
          type: object
          description: Only for a layer that follows a table or a feed
          required: [source, age_seconds, active]
          properties:
            source: {type: string}
            age_seconds: {type: [number, "null"], description: Since it was last known to equal its source}
            active: {type: boolean, description: Whether a follower is running}
    Patch:
      type: object
      properties:
        id: {type: [string, number]}
        properties: {type: object, description: Those to add or replace. One that is null is removed.}
        geometry: {type: [object, "null"], description: "Without one, the shape stays."}
    InterestPart:
      type: object
      description: >-
        An edit matters to it if a feature in its boxes starts or stops passing the filter, or
        passes it and moves or changes a selected property.
      required: [layer_id, boxes]
      additionalProperties: false
      properties:
        layer_id: {type: integer}
        boxes: {type: array, minItems: 1, items: {$ref: "#/components/schemas/Box"}}
        where: {type: string}
        select: {type: array, items: {type: string}}
        urgent: {type: boolean, description: A change here is reported at the next interval.}
    CatchUp:
      type: object
      description: >-
        What changed after "since", as in a Report. It is missing if nothing did within the interest.
      required: [revision, reset, changes]
      properties:
        revision: {type: integer}
        reset: {type: boolean}
        changes: {$ref: "#/components/schemas/Report/properties/changes"}
    Report:
      type: object
      description: What changed between the event before and this revision.
      required: [revision, reset, changes, vouched_at_millis]
      properties:
        revision: {type: integer}
        reset: {type: boolean, description: What changed is not known. Drop every answer.}
        changes:
          type: array
          description: Drop each answer of such a layer whose reach meets one of its boxes.
          items:
            type: object
            required: [layer_id, boxes]
            properties:
              layer_id: {type: integer}
              boxes: {type: array, items: {$ref: "#/components/schemas/Box"}}
        vouched_at_millis:
          type: [integer, "null"]
          description: "At this time on the cell's clock, no later revision existed."
    Welcome:
      allOf:
        - $ref: "#/components/schemas/Report"
        - type: object
          required: [epoch, clock_millis, report_interval_millis, cell]
          properties:
            epoch: {$ref: "#/components/schemas/Epoch"}
            clock_millis: {type: integer, description: "The cell's clock when the request arrived"}
            report_interval_millis: {type: integer}
            quiet_interval_millis: {type: integer, description: The time between reports while nothing changes}
            handoffs_optional: {type: boolean, description: Leaving the cell is no reason to connect again.}
            cell: {$ref: "#/components/schemas/Geometry"}
