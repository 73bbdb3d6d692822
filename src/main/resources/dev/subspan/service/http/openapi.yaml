openapi: 3.0.3
info:
  title: Subspan
  version: "1"
  description: >-
    Any instance answers for any stream. Later releases may add routes and fields, and keep these as they are.
  license: {name: Apache-2.0, url: "https://www.apache.org/licenses/LICENSE-2.0"}
security:
  - token: []
paths:
  /:
    get:
      operationId: dashboard
      summary: The dashboard. Its data comes from /api.
      security: []
      responses:
        "200": {description: The page., content: {text/html: {schema: {type: string}}}}
  /openapi.json:
    get:
      operationId: openapi
      summary: This document.
      security: []
      responses:
        "200": {description: The document., content: {application/json: {schema: {type: object}}}}
  /health/live:
    get:
      operationId: live
      summary: Whether the pipelines run. An absent broker does not fail it.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Health"}
  /health/ready:
    get:
      operationId: ready
      summary: Whether the topics exist, the broker answers and owned state is restored.
      security: []
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Health"}
  /metrics:
    get:
      operationId: metrics
      summary: This instance's metrics.
      security: []
      responses:
        "200": {description: Prometheus text., content: {text/plain: {schema: {type: string}}}}
  /api/status:
    get:
      operationId: status
      summary: How this instance is doing, with its latest dead letters.
      responses:
        "200": {description: The status., content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams:
    get:
      operationId: listStreams
      summary: The streams of all instances, by name. The list may be half a second old.
      parameters:
        - {name: contains, in: query, description: Only names that hold this text., schema: {type: string}}
        - {name: limit, in: query, description: At most so many., schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: The streams.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/StreamSummary"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: getStream
      summary: One stream and its clusters.
      parameters:
        - name: history
          in: query
          description: Adds what the dashboard draws. The answer may then be half a second old.
          schema: {type: boolean, default: false}
      responses:
        "200": {description: The stream., content: {application/json: {schema: {$ref: "#/components/schemas/Stream"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteStream
      summary: Forgets the stream whole. A later sample of its name starts a new one, with ids from 0.
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/assign:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    post:
      operationId: assign
      summary: Scores a sample without learning from it.
      requestBody:
        description: One record, in any form that the samples topic takes.
        required: true
        content:
          application/json: {schema: {}, example: {values: [0.1, null, 2]}}
          application/octet-stream: {schema: {type: string, format: binary}}
      responses:
        "200":
          description: The answer, or a list of them if the record holds several samples.
          content:
            application/json:
              schema:
                oneOf:
                  - {$ref: "#/components/schemas/Answer"}
                  - {type: array, items: {$ref: "#/components/schemas/Answer"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/solve:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    post:
      operationId: solve
      summary: Queues a full solve. A `solved` event follows.
      responses:
        "202": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/clusters/{id}/name:
    parameters:
      - {$ref: "#/components/parameters/name"}
      - {$ref: "#/components/parameters/stream"}
      - {name: id, in: path, required: true, schema: {type: integer, minimum: 0}}
    put:
      operationId: nameCluster
      summary: Names a cluster; later assignments carry the name. An empty name removes it.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {name: {type: string, nullable: true}}}
      responses:
        "200":
          description: The name is committed.
          content:
            application/json:
              schema:
                type: object
                required: [stream, cluster, name]
                properties: {stream: {type: string}, cluster: {type: integer}, name: {type: string, nullable: true}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/model:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: exportModel
      summary: The stream's model as a file.
      responses:
        "200": {description: The file., content: {application/octet-stream: {schema: {type: string, format: binary}}}}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: importModel
      summary: Starts a stream, which need not exist, from a model file.
      parameters:
        - name: replace
          in: query
          description: Lets a stream that has clusters take the file's, whose ids mean other things.
          schema: {type: boolean, default: false}
      requestBody:
        required: true
        content: {application/octet-stream: {schema: {type: string, format: binary}}}
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/frozen:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    put:
      operationId: freeze
      summary: Stops or resumes learning. A frozen model still answers.
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [frozen], properties: {frozen: {type: boolean}}}}}
      responses:
        "200":
          description: The change is committed.
          content:
            application/json:
              schema:
                type: object
                required: [stream, frozen]
                properties: {stream: {type: string}, frozen: {type: boolean}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/reset:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    post:
      operationId: reset
      summary: Forgets the stream's clusters, names and channels. Their ids are never used again.
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "The value of http.token, if that is set."}
  parameters:
    name: {name: name, in: path, required: true, description: The stream., schema: {type: string}}
    stream:
      name: stream
      in: query
      description: Replaces the path's name, for the names that no path can hold, such as "..".
      schema: {type: string}
  responses:
    Done:
      description: It is done.
      content: {application/json: {schema: {type: object, required: [stream], properties: {stream: {type: string}}}}}
    Health:
      description: Up with 200, down with 503.
      content:
        application/json:
          schema:
            type: object
            required: [status, problems]
            properties: {status: {type: string, enum: [UP, DOWN]}, problems: {type: array, items: {type: string}}}
    Problem:
      description: >-
        400 a bad request; 401 no token or a wrong one; 403 not allowed from there; 404 no such stream or cluster;
        409 the stream's state forbids it; 413 too large a body; 503 try again.
      content: {application/json: {schema: {type: object, required: [error], properties: {error: {type: string}}}}}
  schemas:
    Status:
      type: object
      required: [instance, live, ready, problems, lag, partitions, samples, deadLetters, recentDeadLetters]
      properties:
        instance: {type: string}
        live: {type: boolean}
        ready: {type: boolean}
        problems: {type: array, items: {type: string}, description: Why it is not ready.}
        lag: {type: integer, format: int64, description: Unanswered records in its partitions.}
        partitions: {type: array, items: {type: integer}}
        samples: {type: integer, format: int64, description: Answered since it started.}
        deadLetters: {type: integer, format: int64, description: Refused since it started.}
        recentDeadLetters:
          type: array
          items:
            type: object
            required: [time, stream, partition, offset, reason]
            properties:
              time: {type: integer, format: int64, description: Epoch milliseconds.}
              stream: {type: string}
              partition: {type: integer}
              offset: {type: integer, format: int64}
              reason: {type: string}
    State:
      type: string
      enum: [active, idle, stopped, elsewhere]
      description: In memory; in its checkpoint; refusing samples; or with another instance.
    StreamSummary:
      type: object
      description: The counts are 0 when the state is `elsewhere`; the stream's own route has them.
      required: [name, state, partition, owner, samples, clusters, frozen, lag, problem]
      properties:
        name: {type: string}
        state: {$ref: "#/components/schemas/State"}
        partition: {type: integer}
        owner: {type: string, nullable: true, description: The URL of the other instance that keeps it.}
        samples: {type: integer, format: int64}
        clusters: {type: integer, description: How many are live.}
        frozen: {type: boolean}
        lag: {type: integer, format: int64, description: "Unanswered records in its partition, of any stream."}
        problem: {type: string, nullable: true, description: Why it is stopped.}
    Stream:
      type: object
      required:
        [name, state, problem, partition, lag, samples, model, frozen, solving, channels, ignoredChannels, clusters, lastSolve]
      properties:
        name: {type: string}
        state: {$ref: "#/components/schemas/State"}
        problem: {type: string, nullable: true}
        partition: {type: integer}
        lag: {type: integer, format: int64}
        samples: {type: integer, format: int64}
        model: {type: integer, format: int64, description: The model's version.}
        frozen: {type: boolean}
        solving: {type: boolean, description: Whether a full solve is queued or running.}
        channels: {type: array, items: {type: string}}
        ignoredChannels: {type: array, items: {type: string}, description: Fields that the model does not use.}
        clusters: {type: array, items: {$ref: "#/components/schemas/Cluster"}}
        lastSolve:
          type: object
          nullable: true
          required: [method, samples, clusters, steps, converged]
          properties:
            method: {type: string}
            samples: {type: integer}
            clusters: {type: integer}
            steps: {type: integer}
            converged: {type: boolean}
        history: {type: object, description: The dashboard's own data. Its form may change in any release.}
    Cluster:
      type: object
      required: [id, name, retired, size, dimension, mean, leading]
      properties:
        id: {type: integer}
        name: {type: string, nullable: true}
        retired: {type: boolean, description: A retired cluster can return under its id.}
        size: {type: integer, format: int64, description: How many samples it has been given.}
        dimension: {type: integer, description: The dimension of its subspace.}
        mean: {type: array, items: {type: number, nullable: true}, description: One value for each channel.}
        leading:
          type: array
          description: The channels that set it apart, strongest first.
          items:
            type: object
            required: [channel, offset, spread]
            properties:
              channel: {type: string}
              offset: {type: number, description: "Its mean less the stream's, in the stream's standard deviations."}
              spread: {type: number, description: Its standard deviation over the stream's.}
    Answer:
      type: object
      required: [stream, cluster, status, score, model]
      properties:
        stream: {type: string}
        cluster: {type: integer, nullable: true}
        status: {type: string, enum: [warming, assigned, outlier]}
        score: {type: number, nullable: true, description: Above 1 is an outlier.}
        model: {type: integer, format: int64}
        name: {type: string, description: "The cluster's name, if it has one."}
        blame: {type: array, items: {type: string}, description: "For an outlier, the channels most to blame."}
