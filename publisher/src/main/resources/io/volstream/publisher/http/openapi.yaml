openapi: 3.1.0
info:
  title: Volstream
  version: "1"
  description: |
    Local-volatility families of commodity futures. Any instance answers for any product.
    Volatilities are fractions (0.35 is 35%) and times are UTC. A number that is not known is null.
    Later releases may add routes, fields, events, outcomes and kinds.
  license: {name: Apache-2.0, identifier: Apache-2.0}
servers:
  - url: /api/v1
security:
  - {}
  - token: []

paths:
  /products:
    get:
      operationId: listProducts
      summary: The products, by name, with the figures of their latest updates
      responses:
        "200":
          description: The products
          content: {application/json: {schema: {$ref: "#/components/schemas/Products"}}}
        default: {$ref: "#/components/responses/Error"}
  /family:
    get:
      operationId: getFamily
      summary: A product's latest family, as `calibrate --json` prints it
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
      responses:
        "200":
          description: The family
          content: {application/json: {schema: {$ref: "#/components/schemas/Family"}}}
        default: {$ref: "#/components/responses/Error"}
  /surface:
    get:
      operationId: getSurface
      summary: The surface at a spot, as a family of one level
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
        - $ref: "#/components/parameters/spot"
      responses:
        "200":
          description: The surface
          content: {application/json: {schema: {$ref: "#/components/schemas/Surface"}}}
        default: {$ref: "#/components/responses/Error"}
  /smile:
    get:
      operationId: getSmile
      summary: Local volatility, implied volatility and European prices at one expiry
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
        - {name: expiry, in: query, required: true, schema: {$ref: "#/components/schemas/Time"}}
        - name: contract
          in: query
          description: The future. By default that of the next calibrated expiry.
          schema: {type: string}
        - $ref: "#/components/parameters/spot"
        - name: strikes
          in: query
          description: By default 25 strikes within three standard deviations of the future.
          explode: false
          schema: {type: array, maxItems: 500, items: {type: number}}
      responses:
        "200":
          description: The smile
          content: {application/json: {schema: {$ref: "#/components/schemas/Smile"}}}
        default: {$ref: "#/components/responses/Error"}
  /grid:
    get:
      operationId: getGrid
      summary: Volatilities and European prices by time and strike, as `export --volatility all` prints them
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
        - $ref: "#/components/parameters/spot"
        - {name: contract, in: query, description: "One future for all times. By default that of each time's next expiry.", schema: {type: string}}
        - {name: expiries, in: query, explode: false, description: Dates or instants. By default 20 even times up to the last expiry., schema: {type: array, maxItems: 200, items: {type: string}}}
        - {name: strikes, in: query, explode: false, description: By default 61 even strikes., schema: {type: array, maxItems: 500, items: {type: number}}}
        - {name: sources, in: query, description: Adds the columns source and status to the CSV., schema: {type: boolean, default: false}}
      responses:
        "200":
          description: A row for each time and strike
          content: {text/csv: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}
  /table:
    get:
      operationId: getTable
      summary: Each expiry's smile by delta, and its change since the last close
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
        - {name: since, in: query, description: "Measures the changes from the family that stood then, and not from the close.", schema: {type: string}}
        - {name: format, in: query, description: "csv gives what `export --table` prints.", schema: {type: string, enum: [json, csv], default: json}}
        - {name: sources, in: query, description: Adds the columns source and status to the CSV., schema: {type: boolean, default: false}}
      responses:
        "200":
          description: The table
          content:
            application/json: {schema: {$ref: "#/components/schemas/Table"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Error"}
  /curve:
    get:
      operationId: getCurve
      summary: Each future's own volatility, and the correlations
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
        - {name: tau, in: query, description: The years ahead., schema: {type: number, minimum: 0, default: 0}}
      responses:
        "200":
          description: The futures that still trade then
          content: {application/json: {schema: {$ref: "#/components/schemas/Futures"}}}
        default: {$ref: "#/components/responses/Error"}
  /quotes:
    get:
      operationId: getQuotes
      summary: The latest quotes, or those behind a past family, each beside the model
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - {name: contract, in: query, description: Only the options on this future., schema: {type: string}}
        - {name: rejected, in: query, description: Only the rejected quotes., schema: {type: boolean, default: false}}
      responses:
        "200":
          description: The quotes
          content: {application/json: {schema: {$ref: "#/components/schemas/Quotes"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      operationId: postQuotes
      summary: Sends quotes, and answers once Kafka has them
      description: Needs `--accept-quotes` and the token. If a row is bad, none is sent. After a 503, some may have been.
      security: [{token: []}]
      parameters:
        - {name: close, in: query, description: Closes the price surface at once., schema: {type: boolean, default: false}}
      requestBody:
        description: At most 4 MiB of tidy rows, as CSV in the usual order or under a header, JSON objects one to a line, or a JSON array.
        required: true
        content: {text/csv: {schema: {type: string}}, application/json: {}}
      responses:
        "200":
          description: Kafka has them
          content: {application/json: {schema: {$ref: "#/components/schemas/Accepted"}}}
        default: {$ref: "#/components/responses/Error"}
  /settings:
    get:
      operationId: getSettings
      summary: The settings in force
      parameters:
        - {name: product, in: query, description: With this product's own options., schema: {type: string}}
      responses:
        "200":
          description: The settings
          content: {application/json: {schema: {$ref: "#/components/schemas/Settings"}}}
        default: {$ref: "#/components/responses/Error"}
  /history:
    get:
      operationId: getHistory
      summary: The figures of up to 900 updates that this instance has seen, the oldest first
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
      responses:
        "200":
          description: The updates
          content: {application/json: {schema: {$ref: "#/components/schemas/History"}}}
        default: {$ref: "#/components/responses/Error"}
  /series:
    get:
      operationId: getSeries
      summary: Constant-maturity volatilities by delta, with a row for each published family and tenor
      description: At most 50,000 rows. docs/series.md says how tenors are interpolated.
      parameters:
        - $ref: "#/components/parameters/product"
        - {name: tenors, in: query, description: "In h, d, w, M (months) or y.", schema: {type: string, default: "30d,90d,180d,1y"}}
        - {name: from, in: query, description: "The first event time, or day in UTC.", schema: {type: string}}
        - {name: to, in: query, description: The last., schema: {type: string}}
        - {name: every, in: query, description: "Takes the last family of each period, such as 5m or 1d; or close, for each trading day's.", schema: {type: string}}
        - {name: format, in: query, description: "csv gives what `series` prints.", schema: {type: string, enum: [json, csv], default: json}}
      responses:
        "200":
          description: The series
          content:
            application/json: {schema: {$ref: "#/components/schemas/Series"}}
            text/csv: {schema: {type: string}}
        default: {$ref: "#/components/responses/Error"}
  /view:
    get:
      operationId: getView
      summary: All that the dashboard draws of one family. It changes with the dashboard, so programs should not use it
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
      responses:
        "200":
          description: The family, with its quotes, table and curve, and the product's history
          content: {application/json: {schema: {type: object}}}
        default: {$ref: "#/components/responses/Error"}
  /dead-letters:
    get:
      operationId: listDeadLetters
      summary: Up to 200 records that the service could not use, the newest first
      parameters:
        - {name: product, in: query, description: Only this product's. Otherwise the products share the 200., schema: {type: string}}
      responses:
        "200":
          description: The dead letters
          content: {application/json: {schema: {$ref: "#/components/schemas/DeadLetters"}}}
        default: {$ref: "#/components/responses/Error"}
  /price:
    post:
      operationId: price
      summary: Prices and sensitivities of a book at the current level, and its spot ladder
      parameters:
        - $ref: "#/components/parameters/product"
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
      requestBody:
        description: At most 1 MiB.
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Book"}}}
      responses:
        "200":
          description: The prices
          content: {application/json: {schema: {$ref: "#/components/schemas/Prices"}}}
        default: {$ref: "#/components/responses/Error"}
  /risk:
    post:
      operationId: risk
      summary: The report of the command risk, for a trades file on any number of products
      parameters:
        - {name: product, in: query, description: Uses this product's family alone. `sequence` needs it., schema: {type: string}}
        - $ref: "#/components/parameters/at"
        - $ref: "#/components/parameters/sequence"
        - {name: since, in: query, description: Explains the P&L since the families that stood at this time., schema: {type: string}}
        - {name: spot, in: query, description: "Moves of all futures in per cent, as in -10,0,10.", schema: {type: string}}
        - {name: vol, in: query, description: "Moves of Black's volatility in points, as in -5,0,5.", schema: {type: string}}
        - {name: var, in: query, description: "Adds value at risk and expected shortfall, from the closing families that are kept.", schema: {type: boolean, default: false}}
        - {name: days, in: query, description: The latest days that var uses., schema: {type: integer, minimum: 1, maximum: 2500, default: 250}}
        - {name: confidence, in: query, description: "Of var, in per cent.", schema: {type: number, default: 99}}
        - {name: format, in: query, schema: {type: string, enum: [json, csv, html], default: json}}
      requestBody:
        description: The files' text in UTF-8. At most 1 MiB, 121 scenarios, and 500,000 positions and fixings.
        required: true
        content:
          text/csv: {schema: {type: string, description: The trades.}}
          multipart/form-data:
            schema:
              type: object
              additionalProperties: false
              required: [trades]
              properties: {trades: {type: string}, fixings: {type: string}, scenarios: {type: string}}
      responses:
        "200":
          description: The report. If it has faults, the header Volstream-Warning says so.
          content:
            application/json: {schema: {$ref: "#/components/schemas/RiskReport"}}
            text/csv: {schema: {type: string}}
            text/html: {schema: {type: string}}
        default: {$ref: "#/components/responses/Error"}
  /events:
    get:
      operationId: followUpdates
      summary: Server-sent events
      description: |
        `update` holds a Product: first one for each product, then one for each new family. A client that lags
        skips to each product's latest. `status` holds a Status, at once and every 2 seconds.
      parameters:
        - {name: product, in: query, description: Only this product., schema: {type: string}}
        - name: families
          in: query
          description: Sends `family` events, each a whole Family, in place of `update`.
          schema: {type: boolean, default: false}
      responses:
        "200":
          description: The events
          content: {text/event-stream: {schema: {type: string}}}
        default: {$ref: "#/components/responses/Error"}

components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed if the server was given a token, which it must be to listen beyond loopback.

  parameters:
    product: {name: product, in: query, required: true, schema: {type: string}}
    at:
      name: at
      in: query
      description: |
        Answers from the published family that stood at this event time. A date means the end of that day in UTC.
        The header Volstream-Warning tells of any doubt about which family that was.
      schema: {type: string}
    sequence:
      name: sequence
      in: query
      description: |
        Answers from the family of an earlier answer, or with 404. The last 16 that were answered from are at hand. Give
        its `asOf` as `at` too, and it is found for as long as it is kept, unless a later family has the same time.
      schema: {type: integer, format: int64}
    spot:
      name: spot
      in: query
      description: The front future. By default that of the current level.
      schema: {type: number}

  responses:
    Error:
      description: |
        400 a bad parameter or trade; 401 no token, or a wrong one; 403 a foreign Host or Origin, or posting is off; 404 no such product, or that past is not kept;
        408 too slow a body; 413 too large a body; 422 too much work; 429 busy; 503 Kafka is away, or the instance is not up to date and lacks the product.
      content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}

  schemas:
    Error:
      type: object
      required: [error]
      properties:
        error: {type: string, description: "The cause, for a person to read."}
    Instant: {type: string, format: date-time}
    Time:
      type: string
      description: An instant, or a date, which means that day's calibrated expiry or else the product's settlement time.
      examples: ["2024-04-17", "2024-04-17T18:30:00Z"]
    Number: {type: [number, "null"]}
    Numbers: {type: array, items: {type: number}}
    FitStatus:
      type: string
      enum: [OK, DEGRADED, FAILED]
      description: After FAILED the levels are the last good ones.

    Status:
      type: object
      required: [time, problem]
      properties:
        time: {$ref: "#/components/schemas/Instant", description: The server's clock.}
        problem: {type: [string, "null"], description: Why this instance may be out of date.}
        behind: {type: [string, "null"], description: "Which families are behind the quotes that Kafka has, and how far."}
    Products:
      allOf:
        - $ref: "#/components/schemas/Status"
        - type: object
          required: [products]
          properties:
            products: {type: array, items: {$ref: "#/components/schemas/Product"}}
    Product:
      allOf:
        - $ref: "#/components/schemas/Update"
        - type: object
          required: [product, staleAfter, message]
          properties:
            product: {type: string}
            staleAfter: {type: integer, description: The seconds after `received` from which the product counts as stale.}
            message: {type: string}
    Update:
      type: object
      required: [sequence, asOf, received, status, spot, levels, rmsBp, inside, used, rejected]
      properties:
        sequence: {type: integer, format: int64}
        asOf: {$ref: "#/components/schemas/Instant", description: The time of the last quote.}
        received:
          $ref: "#/components/schemas/Instant"
          description: When this instance read the family, or its record's timestamp if the instance started later.
        status: {$ref: "#/components/schemas/FitStatus"}
        spot: {type: number}
        levels: {type: integer}
        rmsBp: {type: number, description: As in a family's `fit`.}
        inside: {type: number, description: As in a family's `fit`.}
        used: {type: integer, description: How many quotes were fitted.}
        rejected: {type: integer, description: How many quotes were rejected.}
        atm: {$ref: "#/components/schemas/AtmByTenor"}
    AtmByTenor:
      type: object
      description: The volatility at the money by tenor, as in a series. Null far from any listed expiry.
      properties:
        30d: {$ref: "#/components/schemas/Number"}
        90d: {$ref: "#/components/schemas/Number"}
        180d: {$ref: "#/components/schemas/Number"}
        1y: {$ref: "#/components/schemas/Number"}
    History:
      type: object
      required: [product, updates]
      properties:
        product: {type: string}
        updates: {type: array, items: {$ref: "#/components/schemas/Update"}}

    Family:
      type: object
      required: [product, sequence, asOf, version, status, message, fit, current, levels]
      properties:
        product: {type: string}
        sequence: {type: integer, format: int64, description: Counts the product's families from 1.}
        asOf: {$ref: "#/components/schemas/Instant", description: The time of the last quote.}
        version: {type: integer, description: The format's version.}
        status: {$ref: "#/components/schemas/FitStatus"}
        message: {type: string, description: "Why the status is not OK, or a remark on the input; otherwise empty."}
        fit: {$ref: "#/components/schemas/Fit"}
        current: {type: integer, description: The index of the level that the latest quotes went to.}
        levels: {type: array, description: Sorted by spot., items: {$ref: "#/components/schemas/Level"}}
        curve: {$ref: "#/components/schemas/Curve"}
        marks: {type: array, description: "The marks in force, and those that are refused.", items: {$ref: "#/components/schemas/Mark"}}
    Mark:
      type: object
      required: [contract, expiry, type, time, note, state]
      properties:
        contract: {type: string}
        expiry: {$ref: "#/components/schemas/Instant"}
        type: {type: string, enum: [CALL, PUT]}
        strike: {type: number, description: It moves with the future if the mark is by delta or moneyness.}
        delta: {type: number}
        moneyness: {type: number}
        price: {type: number, description: As it was marked.}
        vol: {type: number, description: Black's volatility at the strike.}
        marketVol: {type: number, description: What the quotes alone give there.}
        time: {$ref: "#/components/schemas/Instant"}
        note: {type: string, description: "Who made it and why, in their own words."}
        state: {type: string, description: "MET, LEFT_BEHIND or REFUSED."}
        reason: {type: string, description: Why it is refused.}
    QuotedSpread:
      type: object
      required: [contract, contract2, expiry, quotedAt, normalVol, lean, width, skew, volOfVol]
      properties:
        contract: {type: string}
        contract2: {type: string}
        expiry: {$ref: "#/components/schemas/Instant"}
        quotedAt: {$ref: "#/components/schemas/Instant"}
        normalVol: {type: number, description: The spread's normal volatility at the money.}
        lean: {type: number}
        width: {type: number}
        skew: {type: number}
        volOfVol: {type: number}
    Curve:
      type: object
      description: When each future's variance accrues and how the futures move together, as docs/curve.md defines it.
      required: [days, decays, loadings, residual, seasons, futures]
      properties:
        days: {type: integer, description: How many daily moves it was learnt from.}
        decays: {$ref: "#/components/schemas/Numbers"}
        loadings: {type: array, description: "For each factor, a weight for each decay.", items: {$ref: "#/components/schemas/Numbers"}}
        residual: {type: number, description: The share of a future's variance that the factors leave.}
        seasons:
          type: array
          items: {type: object, required: [tau, variance], properties: {tau: {type: number}, variance: {type: number}}}
        futures: {type: array, description: In order of maturity., items: {$ref: "#/components/schemas/CurveFuture"}}
        spreads: {type: array, description: The pairs that are fitted to spread options., items: {$ref: "#/components/schemas/QuotedSpread"}}
    CurveFuture:
      type: object
      required: [contract, maturity, price, scale, link]
      properties:
        contract: {type: string}
        lastTrade: {$ref: "#/components/schemas/Instant"}
        maturity: {type: number, description: "Years to lastTrade, or else to its last listed expiry."}
        price: {type: number}
        neighbour: {type: string, description: "If it has no options, the future whose sheet it borrows."}
        scale: {type: number}
        link: {type: number}
        stretch: {type: number, default: 1}
        width: {type: number, default: 1}
    Surface:
      allOf:
        - $ref: "#/components/schemas/Family"
        - type: object
          required: [extrapolated]
          properties:
            extrapolated: {type: boolean, description: Whether the spot lies beyond the family's levels.}
    Fit:
      type: object
      required: [rmsBp, inside, iterations, quotes]
      properties:
        rmsBp: {type: number, description: "The RMS volatility error of the liquid quotes, in basis points."}
        inside: {type: number, description: "The share of them repriced within their spread, or a tick of a single price."}
        iterations: {type: integer}
        quotes: {type: object, description: How many quotes had each outcome., additionalProperties: {type: integer}}
    Level:
      type: object
      required: [spot, asOf, expiries, sheets]
      properties:
        spot: {type: number, description: The front future.}
        asOf: {$ref: "#/components/schemas/Instant", description: The time from which each tau counts.}
        expiries: {type: array, items: {$ref: "#/components/schemas/Expiry"}}
        sheets: {type: array, items: {$ref: "#/components/schemas/Sheet"}}
        response:
          type: object
          description: The weights by which the current level's implied volatility answers the futures and time.
          properties:
            tradingDays: {type: number}
            moneyness: {type: number}
            level: {type: number}
            front: {type: number}
            skew: {type: number}
            size: {type: number}
            drift: {type: number}
        calendar: {$ref: "#/components/schemas/TradingCalendar"}
    TradingCalendar:
      type: object
      description: The days, in UTC, on which the market is closed. On the current level only, and absent if it is not known to close.
      required: [closedWeight, weekend, holidays]
      properties:
        closedWeight: {type: number, description: The variance of a closed day over that of a trading day.}
        weekend: {type: array, items: {type: integer}, description: "Days of the week, from 1 for Monday to 7."}
        holidays: {type: array, items: {type: string, format: date}, description: Up to a year ahead.}
    Expiry:
      type: object
      description: Its future F follows dF = sigma(t, y) (F + shift) dW, with y = log((F + shift) / (future + shift)).
      required: [contract, expiry, tau, future, observedFuture, discount, shift, sheet]
      properties:
        contract: {type: string}
        expiry: {$ref: "#/components/schemas/Instant"}
        tau: {type: number, description: Years of 365 days.}
        future: {type: number, description: The calibrated future.}
        observedFuture: {type: number}
        discount: {type: number}
        shift: {type: number}
        sheet: {type: integer, description: The index of the level's sheet that gives sigma.}
        quotedAt: {$ref: "#/components/schemas/Instant", description: When its options were last quoted. Since then its smile has been carried.}
        source: {$ref: "#/components/schemas/Source", description: This and the fields below are on the current level only.}
        status: {$ref: "#/components/schemas/FitStatus"}
        quotes: {type: integer, description: How many of its standing quotes the fit used.}
        quotedStrikes: {$ref: "#/components/schemas/Numbers", description: "The lowest and the highest strike of those, if any."}
        smile: {$ref: "#/components/schemas/BlackSmile"}
    BlackSmile:
      type: object
      description: Black's unshifted volatility from 2 to 98 delta, a natural cubic spline in strike. Absent at another spot.
      required: [strike, vol, error]
      properties:
        strike: {$ref: "#/components/schemas/Numbers"}
        vol: {$ref: "#/components/schemas/Numbers"}
        error: {$ref: "#/components/schemas/Numbers", description: "The standard error of vol, linear between strikes."}
    Source:
      type: string
      enum: [QUOTED, THIN, CARRIED, MARKED, UNKNOWN]
      description: >-
        Where a smile comes from. THIN if its shape is mostly borrowed, CARRIED if none of its quotes stands, and UNKNOWN
        if the family does not say. Later releases may add sources.
    Sheet:
      type: object
      required: [timeInterpolation, slices]
      properties:
        timeInterpolation: {type: string, enum: [STEP, LINEAR]}
        slices: {type: array, items: {$ref: "#/components/schemas/Slice"}}
    Slice:
      type: object
      description: Sigma is linear in y between the knots, and flat outside.
      required: [tau, "y", sigma]
      properties:
        tau: {type: number}
        "y": {$ref: "#/components/schemas/Numbers"}
        sigma: {$ref: "#/components/schemas/Numbers"}
        sigmaError: {$ref: "#/components/schemas/Numbers", description: "Standard errors, on the current level only."}

    Basis:
      type: object
      description: The surface that an answer was computed on.
      required: [product, sequence, asOf, status, spot]
      properties:
        product: {type: string}
        sequence: {type: integer, format: int64}
        asOf: {$ref: "#/components/schemas/Instant", description: The time of the current level.}
        status: {$ref: "#/components/schemas/FitStatus"}
        spot: {type: number}
    Smile:
      allOf:
        - $ref: "#/components/schemas/Basis"
        - type: object
          required: [extrapolated, contract, expiry, tau, future, shift, discount, strikes]
          properties:
            extrapolated: {type: boolean}
            contract: {type: string}
            expiry: {$ref: "#/components/schemas/Instant"}
            tau: {type: number}
            future: {type: number}
            shift: {type: number}
            discount: {type: number}
            source: {$ref: "#/components/schemas/Source", description: The weakest among the expiries that the smile rests on.}
            expiryStatus: {$ref: "#/components/schemas/FitStatus", description: The worst among them.}
            strikes: {type: array, items: {$ref: "#/components/schemas/SmilePoint"}}
    SmilePoint:
      type: object
      required: [strike, localVol, localVolError, impliedVol, call, put]
      properties:
        strike: {type: number}
        localVol: {$ref: "#/components/schemas/Number"}
        localVolError: {$ref: "#/components/schemas/Number", description: Null away from the current level.}
        impliedVol: {$ref: "#/components/schemas/Number"}
        blackVol: {$ref: "#/components/schemas/Number", description: "Black's, unshifted. localVol and impliedVol are of the future plus its shift."}
        blackVolError: {$ref: "#/components/schemas/Number", description: "Its standard error; null at another spot, or if the family has no smiles."}
        normalVol: {$ref: "#/components/schemas/Number", description: "The normal volatility, in units of price."}
        unshiftedLocalVol: {$ref: "#/components/schemas/Number", description: "The local volatility of the future itself."}
        call: {$ref: "#/components/schemas/Number"}
        put: {$ref: "#/components/schemas/Number"}

    Futures:
      allOf:
        - $ref: "#/components/schemas/Basis"
        - type: object
          required: [tau, days, futures]
          properties:
            tau: {type: number}
            days: {type: integer, description: How many daily moves the correlations were learnt from.}
            futures: {type: array, items: {$ref: "#/components/schemas/FutureRow"}}
    FutureRow:
      type: object
      required: [contract, lastTrade, maturity, future, neighbour, volatility, normalVolatility, correlations]
      properties:
        contract: {type: string}
        lastTrade: {type: [string, "null"], format: date-time}
        maturity: {type: number}
        future: {type: number}
        neighbour: {type: [string, "null"], description: "If it has no options, the future whose sheet it borrows."}
        volatility: {$ref: "#/components/schemas/Number", description: "Its own local volatility at the money, unshifted."}
        normalVolatility: {type: number, description: The same in units of price.}
        correlations: {$ref: "#/components/schemas/Numbers", description: "With each future, in their order."}
    Table:
      type: object
      required: [product, sequence, asOf, status, close, expiries]
      properties:
        product: {type: string}
        sequence: {type: integer, format: int64}
        asOf: {$ref: "#/components/schemas/Instant"}
        status: {type: string, enum: [OK, DEGRADED, FAILED]}
        close: {type: [string, "null"], format: date-time, description: The time of the surface that changes are measured from.}
        expiries: {type: array, items: {$ref: "#/components/schemas/TableRow"}}
    TableRow:
      type: object
      description: |
        Volatilities are Black's, unshifted; atmNormal is the normal one. A delta is N(d1), undiscounted, and the money
        is the future. A risk reversal is the call less the put, and a butterfly their mean less atm.
      required: [contract, expiry, tau, future, atm]
      properties:
        contract: {type: string}
        expiry: {$ref: "#/components/schemas/Instant"}
        tau: {type: number}
        quotedAt: {$ref: "#/components/schemas/Instant", description: "When its options were last quoted. If that is before asOf, its smile has been carried since."}
        future: {$ref: "#/components/schemas/Number"}
        put10: {$ref: "#/components/schemas/Number"}
        put25: {$ref: "#/components/schemas/Number"}
        atm: {$ref: "#/components/schemas/Number"}
        call25: {$ref: "#/components/schemas/Number"}
        call10: {$ref: "#/components/schemas/Number"}
        riskReversal25: {$ref: "#/components/schemas/Number"}
        butterfly25: {$ref: "#/components/schemas/Number"}
        riskReversal10: {$ref: "#/components/schemas/Number"}
        butterfly10: {$ref: "#/components/schemas/Number"}
        atmNormal: {$ref: "#/components/schemas/Number"}
        futureChange: {$ref: "#/components/schemas/Number"}
        put10Change: {$ref: "#/components/schemas/Number"}
        put25Change: {$ref: "#/components/schemas/Number"}
        atmChange: {$ref: "#/components/schemas/Number"}
        call25Change: {$ref: "#/components/schemas/Number"}
        call10Change: {$ref: "#/components/schemas/Number"}
        riskReversal25Change: {$ref: "#/components/schemas/Number"}
        butterfly25Change: {$ref: "#/components/schemas/Number"}
        riskReversal10Change: {$ref: "#/components/schemas/Number"}
        butterfly10Change: {$ref: "#/components/schemas/Number"}
        atmNormalChange: {$ref: "#/components/schemas/Number"}
        put10Strike: {$ref: "#/components/schemas/Number"}
        put25Strike: {$ref: "#/components/schemas/Number"}
        call25Strike: {$ref: "#/components/schemas/Number"}
        call10Strike: {$ref: "#/components/schemas/Number"}
        put10Error: {$ref: "#/components/schemas/Number", description: The standard error of put10. Null if the family has no smiles.}
        put25Error: {$ref: "#/components/schemas/Number"}
        atmError: {$ref: "#/components/schemas/Number"}
        call25Error: {$ref: "#/components/schemas/Number"}
        call10Error: {$ref: "#/components/schemas/Number"}
        quotes: {type: [integer, "null"], description: How many standing quotes the fit used.}
        lowestQuoted: {$ref: "#/components/schemas/Number", description: The lowest strike of those.}
        highestQuoted: {$ref: "#/components/schemas/Number"}
        source: {$ref: "#/components/schemas/Source"}
        status: {$ref: "#/components/schemas/FitStatus"}
    Series:
      type: object
      required: [rows]
      properties:
        rows: {type: array, items: {$ref: "#/components/schemas/SeriesRow"}}
    SeriesRow:
      type: object
      description: Volatilities, their standard errors and deltas are as in a TableRow.
      required: [time, product, sequence, tenor, future, put10, put25, atm, call25, call10, status]
      properties:
        time: {$ref: "#/components/schemas/Instant"}
        product: {type: string}
        sequence: {type: integer, format: int64}
        tenor: {type: string}
        tau: {type: number, description: The tenor in years.}
        tradingDays: {type: number, description: The trading days within it.}
        future: {type: number}
        put10: {$ref: "#/components/schemas/Number"}
        put25: {$ref: "#/components/schemas/Number"}
        atm: {$ref: "#/components/schemas/Number"}
        call25: {$ref: "#/components/schemas/Number"}
        call10: {$ref: "#/components/schemas/Number"}
        put10Error: {$ref: "#/components/schemas/Number"}
        put25Error: {$ref: "#/components/schemas/Number"}
        atmError: {$ref: "#/components/schemas/Number"}
        call25Error: {$ref: "#/components/schemas/Number"}
        call10Error: {$ref: "#/components/schemas/Number"}
        status: {$ref: "#/components/schemas/FitStatus"}
        source: {$ref: "#/components/schemas/Source"}
        nearContract: {type: string, description: The future of the listed expiry before the tenor.}
        farContract: {type: string, description: That of the one after it.}
        extrapolated: {type: boolean, description: Whether the tenor lies outside the listed expiries.}
    Quotes:
      type: object
      required: [product, sequence, asOf, total, sampled, quotes]
      properties:
        product: {type: string}
        sequence: {type: integer, format: int64, description: "The family that the quotes went into, which may not be the latest."}
        asOf: {$ref: "#/components/schemas/Instant"}
        total: {type: integer, description: How many quotes the price surface had.}
        sampled: {type: boolean, description: "Whether they were too many for one record, so that these are an even sample."}
        quotes: {type: array, items: {$ref: "#/components/schemas/Quote"}}
    Quote:
      type: object
      description: |
        bidVol to modelVol are Black's volatilities of the future plus its shift. Those that traders quote are the
        unshifted ones, bidBlackVol to modelBlackVol, and the normal ones, in units of price.
      required: [contract, expiry, type, style, strike, bid, ask, price, bidVol, askVol, marketVol, modelVol, outcome, rejected]
      properties:
        contract: {type: string}
        expiry: {$ref: "#/components/schemas/Instant"}
        type: {type: string, enum: [CALL, PUT]}
        style: {type: string, enum: [AMERICAN, EUROPEAN, MARGINED]}
        strike: {$ref: "#/components/schemas/Number"}
        bid: {$ref: "#/components/schemas/Number"}
        ask: {$ref: "#/components/schemas/Number"}
        price: {$ref: "#/components/schemas/Number"}
        bidVol: {$ref: "#/components/schemas/Number"}
        askVol: {$ref: "#/components/schemas/Number"}
        marketVol: {$ref: "#/components/schemas/Number"}
        modelVol: {$ref: "#/components/schemas/Number"}
        bidBlackVol: {$ref: "#/components/schemas/Number"}
        askBlackVol: {$ref: "#/components/schemas/Number"}
        marketBlackVol: {$ref: "#/components/schemas/Number"}
        modelBlackVol: {$ref: "#/components/schemas/Number"}
        bidNormalVol: {$ref: "#/components/schemas/Number"}
        askNormalVol: {$ref: "#/components/schemas/Number"}
        marketNormalVol: {$ref: "#/components/schemas/Number"}
        modelNormalVol: {$ref: "#/components/schemas/Number"}
        outcome: {type: string, examples: [USED, REDUNDANT, CROSSED, OUTLIER]}
        rejected: {type: boolean, description: "Whether it was found wanting, as opposed to used or not needed."}
        reason: {type: string, description: "The outcome in words, unless it is USED."}
    Accepted:
      type: object
      required: [accepted, warnings]
      properties:
        accepted: {type: integer, description: The events that Kafka has.}
        warnings: {type: array, items: {type: string}, description: Why the service may yet refuse some.}
    Settings:
      type: object
      required: [options, catalogue, instances, warnings]
      properties:
        options: {type: object, additionalProperties: {type: string}, description: Every calibration option.}
        catalogue: {type: string, description: What `--catalogue` adds.}
        instances: {type: array, items: {type: string}, description: The running instances.}
        warnings: {type: array, items: {type: string}, description: "As in /health/ready."}
    DeadLetters:
      type: object
      required: [deadLetters]
      properties:
        deadLetters: {type: array, items: {$ref: "#/components/schemas/DeadLetter"}}
        counts:
          type: object
          description: By product, how many this instance has read. At its start it reads 50,000 of each partition.
          additionalProperties: {type: integer}
    DeadLetter:
      type: object
      required: [received, topic, partition, offset, product, kind, reason]
      properties:
        received: {$ref: "#/components/schemas/Instant"}
        topic: {type: string}
        partition: {type: integer}
        offset: {type: integer, format: int64}
        product: {type: string, description: Empty if it could not be read.}
        kind: {type: string, examples: [unreadable, rejected]}
        reason: {type: string}
        cause: {type: string, description: "The reason without its figures, by which like letters are grouped."}
        alike: {type: integer, description: How many letters of its product have had that cause.}
        quote: {type: object, description: "The option or future that the book refused: its time, contract, type and prices, and an option's expiry and strike."}

    Book:
      type: object
      additionalProperties: false
      required: [trades]
      properties:
        trades: {type: array, maxItems: 5000, items: {$ref: "#/components/schemas/Trade"}}
        spots: {type: array, maxItems: 101, items: {type: number}, description: The spots of the ladder.}
        move: {type: string, enum: [PARALLEL, CORRELATED], default: PARALLEL, description: How the futures follow the ladder's spot.}
        paths: {type: integer, minimum: 4096, description: Fixes the number of Monte Carlo paths for Asians and spreads.}
        seed: {type: integer, format: int64, default: 1}
    Trade:
      type: object
      additionalProperties: false
      required: [kind, strike]
      properties:
        id: {type: string}
        kind: {type: string, enum: [EUROPEAN, AMERICAN, ASIAN, SPREAD, FUTURE, SWAP, DIGITAL, BARRIER]}
        type: {type: string, enum: [CALL, PUT, C, P], description: "Needed, but for a future or a swap."}
        contract: {type: string, description: "The future. By default the front one at the expiry, or at each fixing."}
        contract2: {type: string, description: The future that a SPREAD subtracts from contract.}
        strike: {type: number}
        expiry: {$ref: "#/components/schemas/Time", description: "Needed, but for a future, and for a trade with fixings, which then pays at its last."}
        quantity: {type: number, default: 1, description: Weighs the trade in the book's risk and ladder.}
        multiplier: {type: number, default: 1, description: The units in a lot. It weighs the trade as quantity does.}
        book: {type: string, description: Not used here.}
        product: {type: string, description: Must be the query's.}
        barrier: {type: number}
        knock: {type: string, enum: [up-and-out, up-and-in, down-and-out, down-and-in]}
        fixings:
          type: array
          description: What an Asian or a swap averages, or when a barrier is watched. A single fixing replaces the same day of a period. At most 100,000 days in a book.
          items:
            anyOf:
              - $ref: "#/components/schemas/Time"
              - {type: string, description: Each business day of a period., examples: ["2024-04", "2024-04-01..2024-04-15"]}
              - $ref: "#/components/schemas/Fixing"
    Fixing:
      type: object
      additionalProperties: false
      required: [time]
      properties:
        time: {$ref: "#/components/schemas/Time"}
        contract: {type: string}
        price: {type: number, description: Needed if the fixing is past.}
    Prices:
      allOf:
        - $ref: "#/components/schemas/Basis"
        - type: object
          required: [trades, byExpiry, ladder]
          properties:
            trades: {type: array, items: {$ref: "#/components/schemas/Valuation"}}
            byExpiry: {type: array, description: The whole book's risk., items: {$ref: "#/components/schemas/ExpiryRisk"}}
            ladder: {type: array, items: {$ref: "#/components/schemas/Rung"}}
    Valuation:
      type: object
      description: Of one unit of a trade.
      required: [id, price, stdError, delta, familyDelta, localDelta, gamma, vega, byExpiry]
      properties:
        id: {type: string}
        price: {$ref: "#/components/schemas/Number"}
        stdError: {$ref: "#/components/schemas/Number", description: 0 where nothing was simulated.}
        smileError: {$ref: "#/components/schemas/Number", description: The standard error that the smiles' errors leave in the price. Null if the family has no smiles.}
        source: {$ref: "#/components/schemas/Source", description: The weakest among the expiries that the price rests on.}
        status: {$ref: "#/components/schemas/FitStatus", description: The worst among them.}
        delta: {$ref: "#/components/schemas/Number", description: With sigma held in log-moneyness.}
        familyDelta: {$ref: "#/components/schemas/Number", description: With sigma moving along the family.}
        localDelta: {$ref: "#/components/schemas/Number", description: With sigma held at each price of the future.}
        gamma: {$ref: "#/components/schemas/Number"}
        spreadGamma: {$ref: "#/components/schemas/Number", description: The second derivative by a spread's width; 0 for other kinds.}
        vega: {$ref: "#/components/schemas/Number", description: For 0.01 added to the local volatility.}
        quotedAt: {$ref: "#/components/schemas/Instant", description: When the stalest expiry that the price rests on was last quoted.}
        byExpiry: {type: array, items: {$ref: "#/components/schemas/ExpiryRisk"}}
    ExpiryRisk:
      type: object
      required: [contract, expiry, delta, gamma, vega]
      properties:
        contract: {type: string}
        expiry: {$ref: "#/components/schemas/Instant"}
        neighbour: {type: [string, "null"], description: "If the future has no options, the one whose sheet it borrows."}
        delta: {$ref: "#/components/schemas/Number"}
        gamma: {$ref: "#/components/schemas/Number"}
        vega: {$ref: "#/components/schemas/Number"}
    Rung:
      type: object
      required: [spot, heldValue, familyValue, extrapolated]
      properties:
        spot: {type: number}
        heldValue: {$ref: "#/components/schemas/Number", description: The book's value with sigma held in log-moneyness.}
        familyValue: {$ref: "#/components/schemas/Number", description: Its value with the family's sigma at this spot.}
        extrapolated: {type: boolean}
    RiskReport:
      type: object
      required: [rows, faults, notes]
      properties:
        rows: {type: array, items: {$ref: "#/components/schemas/RiskRow"}}
        faults: {type: array, items: {type: string}, description: "What is missing, such as an expired trade, and why."}
        notes: {type: array, items: {type: string}}
    RiskRow:
      type: object
      description: One number, for the positions. docs/risk.md defines the measures.
      required: [book, product, measure, contract, expiry, bucket, value, smileError, sequence, asOf, status]
      properties:
        book: {type: [string, "null"]}
        product: {type: string}
        measure: {type: string, enum: [value, delta, gamma, crossGamma, vega, correlation, theta, scenario, pnl]}
        contract: {type: [string, "null"]}
        expiry: {type: [string, "null"], format: date-time}
        bucket: {type: [string, "null"], description: "A vega's delta, a scenario's name, a cause, or a pair's second future."}
        value: {$ref: "#/components/schemas/Number"}
        smileError: {$ref: "#/components/schemas/Number", description: "Of a value, the standard error that the smiles' errors leave in it."}
        sequence: {type: integer, format: int64}
        asOf: {$ref: "#/components/schemas/Instant"}
        status: {type: string, enum: [OK, DEGRADED, INEXACT, PARTIAL, FAILED]}
