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
      parameters: [{$ref: "#/components/parameters/dryRun"}, {$ref: "#/components/parameters/user"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [name], properties: {name: {type: string, nullable: true}}}
      responses:
        "200": {$ref: "#/components/responses/Edited"}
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
  /api/streams/{name}/mapping:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: getMapping
      summary: How the stream's records are read, and the settings that pin that.
      responses:
        "200":
          description: The form, the time and the fields that are left out are empty until the loaded stream has had a record of at most 16 KiB.
          content:
            application/json:
              schema:
                type: object
                required: [version, form, time, channels, kinds, leftOut, settings]
                properties:
                  version: {type: integer}
                  form: {type: string}
                  time: {type: array, items: {type: string}}
                  channels: {type: array, items: {type: string}}
                  kinds: {type: object, additionalProperties: {type: string, enum: [angle, signed, rate]}}
                  leftOut: {type: object, additionalProperties: {type: string}}
                  settings: {type: object, additionalProperties: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/detail:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    put:
      operationId: setDetail
      summary: Asks for fewer or more regimes. A solve is queued, which splits or merges them; named ones are never merged.
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [detail], properties: {detail: {$ref: "#/components/schemas/Detail"}}}
      responses:
        "200":
          description: The change is committed.
          content:
            application/json:
              schema:
                type: object
                required: [stream, detail]
                properties: {stream: {type: string}, detail: {$ref: "#/components/schemas/Detail"}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/reset:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    post:
      operationId: reset
      summary: Forgets the stream's clusters and channels. Their ids are never used again, and the past keeps its names.
      responses:
        "200": {$ref: "#/components/responses/Done"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/teach:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    post:
      operationId: teach
      summary: Names a stretch of time, and has the model give later samples like it that name.
      parameters: [{$ref: "#/components/parameters/dryRun"}, {$ref: "#/components/parameters/user"}]
      requestBody: {$ref: "#/components/requestBodies/NamedRange"}
      responses:
        "200": {$ref: "#/components/responses/Edited"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/relabel:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    post:
      operationId: relabel
      summary: Corrects the history of a stretch of time, and teaches the model nothing.
      parameters: [{$ref: "#/components/parameters/dryRun"}, {$ref: "#/components/parameters/user"}]
      requestBody: {$ref: "#/components/requestBodies/NamedRange"}
      responses:
        "200": {$ref: "#/components/responses/Edited"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/merge:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    post:
      operationId: merge
      summary: Makes one regime of several. The first keeps its id.
      parameters: [{$ref: "#/components/parameters/dryRun"}, {$ref: "#/components/parameters/user"}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [clusters], properties: {clusters: {type: array, minItems: 2, items: {type: integer}}}}
      responses:
        "200": {$ref: "#/components/responses/Edited"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/edits:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: listEdits
      summary: The stream's edits, newest first, with those that are undone.
      responses:
        "200":
          description: The edits.
          content:
            application/json:
              schema:
                type: object
                required: [stream, edits]
                properties: {stream: {type: string}, edits: {type: array, items: {$ref: "#/components/schemas/Edit"}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/edits/{id}:
    parameters:
      - {$ref: "#/components/parameters/name"}
      - {$ref: "#/components/parameters/stream"}
      - {name: id, in: path, required: true, schema: {type: integer, minimum: 1}}
    delete:
      operationId: undo
      summary: Takes back an edit, in the model and in the history.
      parameters: [{$ref: "#/components/parameters/dryRun"}, {$ref: "#/components/parameters/user"}]
      responses:
        "200": {$ref: "#/components/responses/Edited"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/baseline:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: baseline
      summary: What the stream's baseline is, if it has one.
      responses:
        "200": {$ref: "#/components/responses/Baseline"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: setBaseline
      summary: Takes a past range, or else the latest samples, for healthy. The stream's answers then carry `departure`.
      description: A range that is gone (410) or too short (409) is refused, and the old baseline stays.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                from: {description: "Epoch milliseconds, ISO 8601, or a time such as now-7d."}
                to: {description: Likewise.}
                add: {type: boolean, description: "Adds to the baseline, and does not replace it."}
                sensitivity: {type: string, enum: [low, normal, high], description: "Alone, it keeps the baseline."}
      responses:
        "200": {$ref: "#/components/responses/Baseline"}
        "400": {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: clearBaseline
      summary: Ends the baseline.
      responses:
        "200": {$ref: "#/components/responses/Baseline"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/baseline/preview:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: previewBaseline
      summary: How often each sensitivity would have alarmed, by a baseline of the range or else by the standing one.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {name: add, in: query, schema: {type: boolean}}
      responses:
        "200":
          description: From the stream's latest 200,000 samples. Nothing has changed.
          content:
            application/json:
              schema:
                type: object
                required: [stream, from, to, samples, departingShare, levels]
                properties:
                  stream: {type: string}
                  from: {type: integer, nullable: true}
                  to: {type: integer, nullable: true}
                  samples: {type: integer}
                  departingShare: {type: number, nullable: true}
                  levels:
                    type: array
                    items:
                      type: object
                      properties:
                        sensitivity: {type: string, enum: [low, normal, high]}
                        alarms: {type: integer}
                        share: {type: number, description: "Of the samples, those above 1."}
                        periods:
                          type: array
                          description: The latest 100 alarms. One that still stands has no `to`.
                          items: {type: object, properties: {from: {type: integer, nullable: true}, to: {type: integer, nullable: true}}}
        default: {$ref: "#/components/responses/Problem"}
  /api/fleets/{name}/baseline:
    parameters: [{name: name, in: path, required: true, description: The fleet's name in the settings., schema: {type: string}}]
    put:
      operationId: setFleetBaseline
      summary: Fits one baseline for the fleet's streams that have none of their own, now or later.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                from: {description: "Epoch milliseconds, ISO 8601, or a time such as now-7d."}
                to: {description: Likewise.}
                streams: {type: array, items: {type: string}, description: The healthy ones. Up to 32 of the fleet by default.}
      responses:
        "200": {$ref: "#/components/responses/FleetBaseline"}
        "400": {$ref: "#/components/responses/Problem"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: clearFleetBaseline
      summary: Ends the fleet's baseline.
      responses:
        "200": {$ref: "#/components/responses/FleetBaseline"}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/segments:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: segments
      summary: The segments that overlap a range, under today's names.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/tz"}
        - {name: format, in: query, schema: {type: string, enum: [json, csv, geojson], default: json}}
      responses:
        "200":
          description: What is kept of that time. If that is nothing, `note` says why.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Segments"}}
            application/geo+json: {schema: {type: object, description: A feature for each visit to a regime.}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/usage:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: usage
      summary: Each regime's total time, visits and median visit within a range, the most used first, and the time with no data.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/by"}
        - {$ref: "#/components/parameters/shifts"}
      responses:
        "200":
          description: What is kept of that time. If that is nothing, `note` says why.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Usage"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/cycles:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: cycles
      summary: The cycles that start in a range, oldest first.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/format"}
        - {name: start, in: query, description: "The id or name of the regime that starts a cycle; by default the one that recurs most regularly.", schema: {type: string}}
      responses:
        "200":
          description: What is kept of that time. If that is nothing, `note` says why.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Cycles"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/events:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: events
      summary: The events in a range, in the order of their times.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/format"}
        - {name: type, in: query, description: "Only these types, with commas between them.", schema: {type: string}}
      responses:
        "200":
          description: What is kept of that time. If that is nothing, `note` says why.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Events"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/fleet/usage:
    get:
      operationId: fleetUsage
      summary: Usage for every stream, over one range.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/format"}
        - {$ref: "#/components/parameters/by"}
        - {$ref: "#/components/parameters/shifts"}
        - {name: contains, in: query, description: Only names that hold this text., schema: {type: string}}
        - {name: stream, in: query, description: Only this stream., schema: {type: string}}
      responses:
        "200":
          description: What is kept of that time. If that is nothing, `note` says why.
          content:
            application/json: {schema: {$ref: "#/components/schemas/FleetUsage"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/streams/{name}/signal:
    parameters: [{$ref: "#/components/parameters/name"}, {$ref: "#/components/parameters/stream"}]
    get:
      operationId: signal
      summary: The channels' values, thinned so that peaks stay.
      parameters:
        - {$ref: "#/components/parameters/from"}
        - {$ref: "#/components/parameters/to"}
        - {$ref: "#/components/parameters/tz"}
        - {$ref: "#/components/parameters/format"}
        - {name: points, in: query, description: At most so many., schema: {type: integer, minimum: 2, maximum: 20000, default: 1000}}
      responses:
        "200":
          description: What is kept of that time. If that is nothing, `note` says why.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Signal"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Problem"}
  /api/fleet:
    get:
      operationId: fleet
      summary: How the streams of all instances stand, the worst first. Its figures may be a minute old.
      parameters:
        - {name: contains, in: query, description: Only names that hold this text., schema: {type: string}}
        - {name: stream, in: query, description: Only this stream., schema: {type: string}}
        - {name: limit, in: query, description: At most so many., schema: {type: integer, minimum: 0, default: 1000}}
      responses:
        "200": {description: The fleet., content: {application/json: {schema: {$ref: "#/components/schemas/Fleet"}}}}
        default: {$ref: "#/components/responses/Problem"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "The value of http.token, if that is set, or of http.viewer-token to read."}
  parameters:
    name: {name: name, in: path, required: true, description: The stream., schema: {type: string}}
    stream:
      name: stream
      in: query
      description: Replaces the path's name, for the names that no path can hold, such as "..".
      schema: {type: string}
    from: {name: from, in: query, description: "Epoch milliseconds, ISO 8601 or a time such as now-7d; by default the beginning.", schema: {type: string}}
    to: {name: to, in: query, description: "Likewise. A sample at that time is included, and no time after it is counted. By default the end.", schema: {type: string}}
    tz: {name: tz, in: query, description: "A zone such as Europe/Berlin, for periods, tables and times that name none; by default history.timezone.", schema: {type: string}}
    by: {name: by, in: query, description: Adds the periods., schema: {type: string, enum: [hour, shift, day, week]}}
    shifts: {name: shifts, in: query, description: "When shifts begin, such as 06:00,18:00; by default history.shifts.", schema: {type: string}}
    format: {name: format, in: query, schema: {type: string, enum: [json, csv], default: json}}
    dryRun: {name: dryRun, in: query, description: "Says what would change, and changes nothing.", schema: {type: boolean, default: false}}
    user: {name: X-Subspan-User, in: header, description: "Who is calling, as a proxy would set it.", schema: {type: string}}
  requestBodies:
    NamedRange:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [name, from, to]
            properties:
              name: {type: string}
              from: {description: "Epoch milliseconds, ISO 8601, or such as now-2h."}
              to: {description: Likewise.}
  responses:
    Edited:
      description: What has changed and is committed, or what would change.
      content: {application/json: {schema: {$ref: "#/components/schemas/Effect"}}}
    FleetBaseline:
      description: The change is stored.
      content:
        application/json:
          schema:
            type: object
            required: [fleet, baseline]
            properties:
              fleet: {type: string}
              baseline: {type: boolean}
              streams: {type: array, items: {type: string}, description: Those whose samples it was fitted to.}
              samples: {type: integer}
              departingShare: {type: number}
    Baseline:
      description: The baseline as it now is. One that an earlier release stored has no ranges.
      content:
        application/json:
          schema:
            type: object
            required: [stream, baseline]
            properties:
              stream: {type: string}
              baseline: {type: boolean, description: Whether it has one.}
              edit: {type: integer, description: After a change of the baseline itself.}
              fleet: {type: string, nullable: true, description: The fleet whose baseline it is.}
              ranges:
                type: array
                items:
                  type: object
                  properties: {from: {type: integer, nullable: true}, to: {type: integer, nullable: true}, samples: {type: integer}}
              setAt: {type: integer, nullable: true}
              samples: {type: integer, nullable: true}
              channels: {type: array, items: {type: string}}
              regimes:
                type: array
                items: {type: object, properties: {cluster: {type: integer}, name: {type: string, nullable: true}, share: {type: number}}}
              departingShare: {type: number, nullable: true, description: "Of its own samples, when they are held out of the fit."}
              sensitivity: {type: string, enum: [low, normal, high]}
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
        409 the stream's state forbids it; 410 past retention; 413 too large a body; 503 try again.
      content: {application/json: {schema: {type: object, required: [error], properties: {error: {type: string}}}}}
  schemas:
    Status:
      type: object
      required: [instance, live, ready, problems, lag, partitions, samples, deadLetters, recentDeadLetters]
      properties:
        instance: {type: string}
        live: {type: boolean}
        ready: {type: boolean}
        canEdit: {type: boolean, description: "False where a change would get 403, as with a viewer's token."}
        problems: {type: array, items: {type: string}, description: Why it is not ready.}
        conflicts:
          type: array
          description: Stored streams that are stopped because the settings contradict them.
          items: {type: object, properties: {stream: {type: string}, problem: {type: string}}}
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
    Detail: {type: string, enum: [coarse, normal, fine]}
    Effect:
      type: object
      required: [stream, cluster, name, learned, edit, dryRun, effect, warning, changedMillis, changes, regimes]
      properties:
        stream: {type: string}
        cluster: {type: integer, nullable: true, description: "The regime that has the name, or that stays. Null for an undo, and in the preview of a new regime."}
        name: {type: string, nullable: true}
        learned: {type: boolean, description: "For a taught stretch, whether the model has taken it in."}
        edit: {type: integer, nullable: true, description: The edit's id. Null in the preview of a new edit.}
        dryRun: {type: boolean}
        effect: {type: string, description: What changes in words.}
        warning: {type: string, nullable: true}
        changedMillis: {type: integer, format: int64, description: How much past time changes its id or its name.}
        changes:
          type: array
          description: That time by where it comes from and goes to, the longest first.
          items:
            type: object
            required: [cluster, name, millis, toCluster, toName]
            properties:
              cluster: {type: integer}
              name: {type: string, nullable: true}
              millis: {type: integer, format: int64}
              toCluster: {type: integer, nullable: true}
              toName: {type: string, nullable: true}
        regimes:
          type: array
          description: The regimes concerned under their former names, each with a visit of its median length.
          items:
            type: object
            required: [cluster, name, beforeMillis, afterMillis, typicalStart, typicalEnd]
            properties:
              cluster: {type: integer, nullable: true}
              name: {type: string, nullable: true}
              beforeMillis: {type: integer, format: int64}
              afterMillis: {type: integer, format: int64}
              typicalStart: {$ref: "#/components/schemas/TimeOrNull"}
              typicalEnd: {$ref: "#/components/schemas/TimeOrNull"}
    Edit:
      type: object
      required: [id, type, at, by, summary, name, clusters, from, to, undone, undoneAt, undoneBy, generation, migrated]
      properties:
        id: {type: integer}
        type: {type: string, enum: [name, teach, merge, relabel, baseline]}
        at: {$ref: "#/components/schemas/Time"}
        by: {type: string, nullable: true, description: The request's X-Subspan-User.}
        summary: {type: string}
        name: {type: string, nullable: true}
        clusters: {type: array, items: {type: integer}}
        from: {$ref: "#/components/schemas/TimeOrNull"}
        to: {$ref: "#/components/schemas/TimeOrNull"}
        undone: {type: boolean}
        undoneAt: {$ref: "#/components/schemas/TimeOrNull"}
        undoneBy: {type: string, nullable: true}
        generation: {type: integer, description: How many resets and imports came before it.}
        migrated: {type: boolean, description: Whether it was made with a release that kept no log.}
    Estimate:
      type: object
      nullable: true
      description: The likeliest value, and the ends of its 95% interval.
      properties: {likely: {type: integer}, least: {type: integer}, most: {type: integer}}
    Trend:
      type: object
      nullable: true
      description: A channel that moves steadily away from its baseline.
      properties:
        channel: {type: string}
        perSample: {type: number}
        perHour: {type: number, nullable: true}
        samplesToLimit: {$ref: "#/components/schemas/Estimate"}
        millisToLimit: {$ref: "#/components/schemas/Estimate"}
    State:
      type: string
      enum: [active, idle, stopped, elsewhere]
      description: In memory; in its checkpoint; refusing samples; or with another instance.
    StreamSummary:
      type: object
      description: When the state is `elsewhere` the counts are the owner's, or 0 if it does not answer.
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
        baseline: {type: boolean, description: Whether it has one.}
        detail: {$ref: "#/components/schemas/Detail"}
        departedSince: {$ref: "#/components/schemas/TimeOrNull"}
        health:
          type: object
          description: How it stands against its baseline now.
          properties:
            departure: {type: number, nullable: true}
            departed: {type: boolean}
            departedSince: {$ref: "#/components/schemas/TimeOrNull"}
            channels: {$ref: "#/components/schemas/Deviations"}
            trend: {$ref: "#/components/schemas/Trend"}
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
        channels: {$ref: "#/components/schemas/Deviations"}
        departure: {type: number, description: With a baseline. Above 1 the stream is no longer as it was.}
    Deviations:
      type: array
      description: The channels at fault, worst first, in their own units.
      items:
        type: object
        required: [name, expected, actual]
        properties:
          name: {type: string}
          expected: {type: number}
          actual: {type: number}
          measure: {type: string, enum: [level, spread, period, stopped, frozen], description: What the two values are of.}
    Time: {type: integer, format: int64, description: Epoch milliseconds.}
    TimeOrNull: {type: integer, format: int64, nullable: true, description: Epoch milliseconds.}
    Segments:
      type: object
      required: [stream, segments, note]
      properties:
        stream: {type: string}
        note: {type: string, nullable: true}
        segments:
          type: array
          items:
            type: object
            required: [cluster, name, previous, position, samples, start, end, mergedInto]
            properties:
              cluster: {type: integer}
              name: {type: string, nullable: true}
              previous: {type: integer, nullable: true}
              position: {type: integer, format: int64}
              samples: {type: integer, format: int64}
              start: {$ref: "#/components/schemas/Time"}
              end: {$ref: "#/components/schemas/TimeOrNull"}
              mergedInto: {type: integer, nullable: true, description: The regime that has since taken this one in.}
              from: {$ref: "#/components/schemas/TimeOrNull"}
              until: {$ref: "#/components/schemas/TimeOrNull"}
              millis: {type: integer, format: int64, description: "How much of the range it accounts for, which lies between from and until."}
              distance: {type: number, description: "With the movement preset: in metres, or in the unit of x and y."}
        intervals:
          type: array
          description: What usage counts. With the gaps they cover the range once.
          items:
            type: object
            properties:
              start: {$ref: "#/components/schemas/Time"}
              end: {$ref: "#/components/schemas/Time"}
              cluster: {type: integer}
              name: {type: string, nullable: true}
        gaps:
          type: array
          items: {type: object, properties: {start: {$ref: "#/components/schemas/Time"}, end: {$ref: "#/components/schemas/Time"}}}
    Usage:
      type: object
      description: The regimes' time and noDataMillis add up to the range.
      required: [stream, regimes, noDataMillis, from, to, timezone, note]
      properties:
        stream: {type: string}
        regimes: {$ref: "#/components/schemas/UsageRows"}
        noDataMillis: {type: integer, format: int64}
        periods: {$ref: "#/components/schemas/UsagePeriods"}
        from: {$ref: "#/components/schemas/TimeOrNull"}
        to: {$ref: "#/components/schemas/TimeOrNull"}
        timezone: {type: string}
        note: {type: string, nullable: true}
    UsageRows:
      type: array
      items:
        type: object
        required: [cluster, name, totalMillis, share, visits, medianMillis, typicalStart, typicalEnd]
        properties:
          cluster: {type: integer}
          name: {type: string, nullable: true}
          totalMillis: {type: integer, format: int64}
          share: {type: number, description: Of the time that has data.}
          visits: {type: integer}
          medianMillis: {type: integer, format: int64}
          typicalStart: {$ref: "#/components/schemas/Time"}
          typicalEnd: {$ref: "#/components/schemas/Time"}
          distance: {type: number, description: "With the movement preset: in metres, or in the unit of x and y."}
    UsagePeriods:
      type: array
      description: Only with `by`. The first and the last are cut to the range.
      items:
        type: object
        required: [start, end, regimes, noDataMillis]
        properties:
          start: {$ref: "#/components/schemas/Time"}
          end: {$ref: "#/components/schemas/Time"}
          regimes: {$ref: "#/components/schemas/UsageRows"}
          noDataMillis: {type: integer, format: int64}
    FleetUsage:
      type: object
      required: [from, to, timezone, streams, note]
      properties:
        from: {$ref: "#/components/schemas/TimeOrNull"}
        to: {$ref: "#/components/schemas/TimeOrNull"}
        timezone: {type: string}
        note: {type: string, nullable: true}
        streams:
          type: array
          items:
            type: object
            required: [stream, regimes, noDataMillis]
            properties:
              stream: {type: string}
              regimes: {$ref: "#/components/schemas/UsageRows"}
              noDataMillis: {type: integer, format: int64}
              periods: {$ref: "#/components/schemas/UsagePeriods"}
    Cycles:
      type: object
      required: [stream, start, startName, cycles, note]
      properties:
        stream: {type: string}
        start: {type: integer, nullable: true, description: The regime with which each cycle starts.}
        startName: {type: string, nullable: true}
        note: {type: string, nullable: true}
        cycles:
          type: array
          items:
            type: object
            required: [start, end, phases, unusual, why]
            properties:
              start: {$ref: "#/components/schemas/Time"}
              end: {$ref: "#/components/schemas/Time"}
              rows: {type: integer, format: int64}
              complete: {type: boolean, description: "False for the last, which may still be running."}
              noDataMillis: {type: integer, format: int64}
              unusual: {type: number, description: "Above 1, its phases differ from the usual ones in order or length."}
              why: {type: string, nullable: true}
              phases:
                type: array
                items:
                  type: object
                  properties:
                    cluster: {type: integer}
                    name: {type: string, nullable: true}
                    start: {$ref: "#/components/schemas/Time"}
                    millis: {type: integer, format: int64}
    Events:
      type: object
      required: [stream, events, note]
      properties:
        stream: {type: string}
        note: {type: string, nullable: true}
        events:
          type: array
          items:
            type: object
            description: Its time is that of the sample which caused it, or else when it was written.
            properties:
              time: {$ref: "#/components/schemas/Time"}
              type: {type: string}
              clusters: {type: array, items: {type: integer}}
              detail: {type: string}
              channels: {$ref: "#/components/schemas/Deviations"}
              timestamp: {$ref: "#/components/schemas/Time"}
              position: {type: integer, format: int64}
              sampleTime: {$ref: "#/components/schemas/TimeOrNull"}
              departedSince: {$ref: "#/components/schemas/TimeOrNull"}
    Signal:
      type: object
      required: [stream, thinned, times, channels, departure, outliers, events, taught, note]
      properties:
        stream: {type: string}
        note: {type: string, nullable: true}
        thinned: {type: boolean, description: Whether a point may stand for several samples.}
        position:
          type: object
          nullable: true
          description: The two channels whose names are those of a position, if there are any.
          properties: {x: {type: string}, y: {type: string}, geographic: {type: boolean}}
        times: {type: array, items: {$ref: "#/components/schemas/Time"}}
        channels:
          type: array
          description: The first 64.
          items:
            type: object
            properties:
              name: {type: string}
              min: {type: array, items: {type: number, nullable: true}}
              max: {type: array, items: {type: number, nullable: true}}
        departure:
          type: array
          items: {type: object, properties: {time: {$ref: "#/components/schemas/Time"}, value: {type: number}}}
        outliers:
          type: array
          description: The worst of each group of outliers, with their count.
          items:
            type: object
            properties:
              time: {$ref: "#/components/schemas/Time"}
              count: {type: integer}
              score: {type: number}
              blame: {type: array, items: {type: string}}
        events:
          type: array
          items:
            type: object
            properties:
              time: {$ref: "#/components/schemas/Time"}
              type: {type: string}
              clusters: {type: array, items: {type: integer}}
              detail: {type: string}
              channels: {$ref: "#/components/schemas/Deviations"}
        taught:
          type: array
          items:
            type: object
            properties:
              cluster: {type: integer}
              name: {type: string}
              from: {$ref: "#/components/schemas/Time"}
              to: {$ref: "#/components/schemas/Time"}
    Fleet:
      type: object
      description: The range is that of the strips. The counts are of all streams that match.
      required: [from, to, total, departed, quiet, streams]
      properties:
        from: {$ref: "#/components/schemas/Time"}
        to: {$ref: "#/components/schemas/Time"}
        total: {type: integer}
        departed: {type: integer}
        quiet: {type: integer}
        streams:
          type: array
          items:
            type: object
            properties:
              name: {type: string}
              health: {type: string, enum: [departed, quiet, outliers, healthy, unwatched]}
              cluster: {type: integer, nullable: true}
              regime: {type: string, nullable: true, description: The regime's name.}
              since: {$ref: "#/components/schemas/TimeOrNull"}
              first: {$ref: "#/components/schemas/TimeOrNull"}
              last: {$ref: "#/components/schemas/TimeOrNull"}
              lastSeen: {$ref: "#/components/schemas/TimeOrNull"}
              quiet: {type: boolean}
              departure: {type: number, nullable: true}
              channels: {$ref: "#/components/schemas/Deviations"}
              newRegimeAt: {$ref: "#/components/schemas/TimeOrNull"}
              strip: {type: array, items: {type: integer}, description: "The commonest regime in each of 96 steps, or -1."}
              fleet: {type: string, nullable: true}
              departedSince: {$ref: "#/components/schemas/TimeOrNull"}
              trend: {$ref: "#/components/schemas/Trend"}
              peerDeparture: {type: number, nullable: true, description: "Above 1, it is unlike its peers in the same regime."}
              peerChannels: {$ref: "#/components/schemas/Deviations"}
        timezone: {type: string, nullable: true, description: Null unless history.timezone is set.}
        shifts: {type: array, items: {type: string}}
