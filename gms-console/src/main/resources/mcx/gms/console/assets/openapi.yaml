openapi: 3.1.0
info:
  title: Admin API of the MCPTT group management server
  version: "1"
  license: {name: AGPL-3.0-or-later, identifier: AGPL-3.0-or-later}
  description: |
    A viewer may GET. A dispatcher may also patch, affiliate, log off and suspend, and an admin may do everything.
    An agency's operator sees only that agency's groups and users, and gets 404 for any other ID.
    A change is answered after its commit, and is in the audit trail.
    Percent-encode the IDs in a path; `:` and `@` may stay. A list comes in pages: while an answer has `next`, send that as `after`.
    A change that carries an Origin header is refused, since this API is not for pages.
servers:
  - url: /gms-admin/api
security:
  - password: []
  - oidc: []

paths:
  /groups:
    get:
      operationId: listGroups
      summary: Groups by ID. The search covers IDs and names
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/limit"
        - {name: user, in: query, description: Only the groups of this member, schema: {type: string}}
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Groups"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: createGroup
      summary: Creates a prearranged MCPTT group without members
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewGroup"}}}
      responses:
        "201": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}:
    parameters: [$ref: "#/components/parameters/group"]
    get:
      operationId: getGroup
      summary: A group without its members
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}
    patch:
      operationId: changeGroup
      summary: Sets what the body states, and leaves the rest of the document as it is
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/GroupSettings"}}}
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deleteGroup
      summary: Deletes a group with all its versions
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/undelete:
    parameters: [$ref: "#/components/parameters/group"]
    post:
      operationId: undeleteGroup
      summary: Brings back the last version of a group that was deleted in the past 30 days
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/rekey:
    parameters: [$ref: "#/components/parameters/group"]
    post:
      operationId: rekey
      summary: Revokes the group's keys. Subscribed members get new ones
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/patches:
    parameters: [$ref: "#/components/parameters/group"]
    delete:
      operationId: leavePatches
      summary: Takes the group out of each patch that it is in. A patch gets a new key, or ends if one group is left
      responses:
        "204": {description: The group is in no patch}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/shares/{agency}:
    parameters:
      - $ref: "#/components/parameters/group"
      - {name: agency, in: path, required: true, schema: {type: string}}
    put:
      operationId: share
      summary: Lets another agency add its own users to the group and patch it, or changes the end of that
      requestBody:
        content: {application/json: {schema: {type: object, properties: {until: {$ref: "#/components/schemas/Time"}}}}}
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: endShare
      summary: Removes the other agency's users, takes the group out of its patches, and changes the key
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/members:
    parameters: [$ref: "#/components/parameters/group"]
    get:
      operationId: listMembers
      summary: Members by ID, and those who are affiliated through a constituent. The search covers IDs and names
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/limit"
        - {name: affiliated, in: query, description: Only those who are affiliated now, schema: {type: boolean}}
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Members"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/members/{user}:
    parameters: [$ref: "#/components/parameters/group", $ref: "#/components/parameters/user"]
    put:
      operationId: putMember
      summary: Adds or changes a member. What the body leaves out gets its default
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/MemberSettings"}}}
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeMember
      summary: Removes a member, who is de-affiliated. The group gets a new key
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/versions:
    parameters: [$ref: "#/components/parameters/group"]
    get:
      operationId: listVersions
      summary: The kept versions, newest first. The search covers authors
      parameters: [$ref: "#/components/parameters/q", $ref: "#/components/parameters/after", $ref: "#/components/parameters/limit"]
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Versions"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/versions/{version}:
    parameters: [$ref: "#/components/parameters/group", $ref: "#/components/parameters/version"]
    get:
      operationId: getVersion
      summary: The document of a version, byte for byte
      responses:
        "200": {description: The document, content: {application/vnd.oma.poc.groups+xml: {}}}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/versions/{version}/compare/{other}:
    parameters:
      - $ref: "#/components/parameters/group"
      - $ref: "#/components/parameters/version"
      - {name: other, in: path, required: true, schema: {type: integer}}
    get:
      operationId: compareVersions
      summary: What leads from one version to the other
      responses:
        "200": {description: The differences, content: {application/json: {schema: {$ref: "#/components/schemas/Comparison"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /groups/{group}/versions/{version}/restore:
    parameters: [$ref: "#/components/parameters/group", $ref: "#/components/parameters/version"]
    post:
      operationId: restoreVersion
      summary: Writes a version again as the newest. The group stays in the patches that it is in
      responses:
        "200": {$ref: "#/components/responses/Group"}
        default: {$ref: "#/components/responses/Problem"}

  /patches:
    get:
      operationId: listPatches
      summary: The server's temporary groups. The search covers IDs and names
      parameters: [$ref: "#/components/parameters/q", $ref: "#/components/parameters/after", $ref: "#/components/parameters/limit"]
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Patches"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: regroup
      summary: Forms a temporary group of own and partners' groups, wholly or not at all
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewPatch"}}}
      responses:
        "201": {description: The patch, content: {application/json: {schema: {$ref: "#/components/schemas/Patch"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /patches/{group}:
    parameters: [$ref: "#/components/parameters/group"]
    delete:
      operationId: tearDown
      summary: Tears a temporary group down
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /users:
    get:
      operationId: listUsers
      summary: Everyone who is a member, has a profile or is logged on. The search covers IDs and public identities
      parameters: [$ref: "#/components/parameters/q", $ref: "#/components/parameters/after", $ref: "#/components/parameters/limit"]
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Users"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}:
    parameters: [$ref: "#/components/parameters/user"]
    get:
      operationId: getUser
      summary: A user's rights, clients and affiliations. Any ID has an answer
      responses:
        "200": {$ref: "#/components/responses/User"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeUser
      summary: Removes the user's memberships, profile, clients and subscriptions. The server gets the user's groups. A suspension stays
      responses:
        "200": {$ref: "#/components/responses/GroupsChanged"}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/replace:
    parameters: [$ref: "#/components/parameters/user"]
    post:
      operationId: replaceUser
      summary: Gives another user this one's place in all groups, and its implicit affiliations
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [by], properties: {by: {type: string}}}}}
      responses:
        "200": {$ref: "#/components/responses/GroupsChanged"}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/profile:
    parameters: [$ref: "#/components/parameters/user"]
    put:
      operationId: putProfile
      summary: Sets a user's rights. What the body leaves out gets its default
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Profile"}}}
      responses:
        "200": {$ref: "#/components/responses/User"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeProfile
      summary: Gives a user the default profile again
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/refusals:
    parameters: [$ref: "#/components/parameters/user"]
    get:
      operationId: listRefusals
      summary: The user's latest refusals, newest first, in one page
      responses:
        "200": {description: All that are kept, content: {application/json: {schema: {$ref: "#/components/schemas/Refusals"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/suspend:
    parameters: [$ref: "#/components/parameters/user"]
    post:
      operationId: suspend
      summary: Cuts a user off on every node, and rekeys the user's groups. Doing it again changes nothing
      responses:
        "200": {description: It holds on every node, content: {application/json: {schema: {$ref: "#/components/schemas/Suspension"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/resume:
    parameters: [$ref: "#/components/parameters/user"]
    post:
      operationId: resume
      summary: Serves a suspended user again, with the memberships that the user had
      responses:
        "200": {description: It holds on every node, content: {application/json: {schema: {$ref: "#/components/schemas/Suspension"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/suspension:
    parameters: [$ref: "#/components/parameters/user"]
    get:
      operationId: getSuspension
      summary: Whether a user is suspended, and how many members of each rekeyed group still lack the new key
      parameters: [$ref: "#/components/parameters/after", $ref: "#/components/parameters/limit"]
      responses:
        "200": {description: With a page of the groups, content: {application/json: {schema: {$ref: "#/components/schemas/Suspension"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/password:
    parameters: [$ref: "#/components/parameters/user"]
    get:
      operationId: getUserPassword
      summary: Whether a user has a password for the trial login
      responses:
        "200": {description: Never the password, content: {application/json: {schema: {$ref: "#/components/schemas/PasswordStatus"}}}}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: renewUserPassword
      summary: Gives a user a new password for the trial login, and ends that user's refresh tokens
      responses:
        "200": {description: The password, content: {application/json: {schema: {$ref: "#/components/schemas/Password"}}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: withdrawUserPassword
      summary: Withdraws a user's password, and ends that user's refresh tokens
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/diagnosis/{group}:
    parameters: [$ref: "#/components/parameters/user", $ref: "#/components/parameters/group"]
    get:
      operationId: diagnose
      summary: What it takes for the user to have the group, and which of it is so
      responses:
        "200": {description: The findings, content: {application/json: {schema: {$ref: "#/components/schemas/Findings"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/affiliations/{group}:
    parameters: [$ref: "#/components/parameters/user", $ref: "#/components/parameters/group"]
    put:
      operationId: affiliate
      summary: Affiliates each client at which the user is logged on, as mandatory mode does
      responses:
        "200": {$ref: "#/components/responses/User"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: deaffiliate
      summary: De-affiliates all of the user's clients
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /users/{user}/clients/{client}:
    parameters:
      - $ref: "#/components/parameters/user"
      - {name: client, in: path, required: true, schema: {type: string}}
    delete:
      operationId: logOff
      summary: Logs a client off, which ends its affiliations
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /affiliations:
    get:
      operationId: listAffiliations
      summary: Clients that are affiliated to the server's groups. The search covers the IDs of groups, users and clients
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/ofGroup"
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Affiliations"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /subscriptions:
    get:
      operationId: listSubscriptions
      summary: Subscriptions, oldest first. The search covers subscribers, events and targets
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/ofGroup"
        - $ref: "#/components/parameters/ofUser"
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Subscriptions"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /subscriptions/{id}:
    parameters: [{name: id, in: path, required: true, schema: {type: integer}}]
    delete:
      operationId: endSubscription
      summary: Ends a subscription with the reason timeout, so that its client may subscribe again
      responses:
        "204": {description: Its last NOTIFY is due}
        default: {$ref: "#/components/responses/Problem"}
  /operators:
    get:
      operationId: listOperators
      summary: For admins. The operators of the database and of this node's files, by name. The search covers names, roles and agencies
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/limit"
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Operators"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /operators/{name}:
    parameters: [$ref: "#/components/parameters/operator"]
    get:
      operationId: getOperator
      summary: For admins. An operator
      responses:
        "200": {$ref: "#/components/responses/Operator"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: putOperator
      summary: Adds an operator, or gives one another role and agency, which ends that operator's sessions
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/OperatorSettings"}}}
      responses:
        "200": {$ref: "#/components/responses/Operator"}
        "201":
          description: The new operator, with the password
          content:
            application/json:
              schema: {allOf: [$ref: "#/components/schemas/Operator", $ref: "#/components/schemas/Password"]}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeOperator
      summary: Removes an operator, unless that is the last server-wide admin
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}
  /operators/{name}/password:
    parameters: [$ref: "#/components/parameters/operator"]
    post:
      operationId: renewPassword
      summary: Gives an operator a new password, and ends that operator's sessions
      responses:
        "200": {description: The password, content: {application/json: {schema: {$ref: "#/components/schemas/Password"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /audit:
    get:
      operationId: listAudit
      summary: The audit trail, newest first. A page of a search may be empty and still have a next one
      parameters:
        - {name: before, in: query, description: "Start at this date or time of ISO 8601, in UTC unless it has an offset", schema: {type: string}}
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/ofGroup"
        - $ref: "#/components/parameters/ofUser"
      responses:
        "200": {description: A page, content: {application/json: {schema: {$ref: "#/components/schemas/Audit"}}}}
        default: {$ref: "#/components/responses/Problem"}

  /agencies:
    get:
      operationId: listAgencies
      summary: Agencies by name, in one page
      responses:
        "200": {description: The agencies, content: {application/json: {schema: {$ref: "#/components/schemas/Agencies"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /agencies/{name}:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    get:
      operationId: getAgency
      summary: An agency with its patterns
      responses:
        "200": {$ref: "#/components/responses/Agency"}
        default: {$ref: "#/components/responses/Problem"}
    put:
      operationId: setAgency
      summary: Creates an agency, or replaces its patterns. For server-wide admins
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Patterns"}}}
      responses:
        "200": {$ref: "#/components/responses/Agency"}
        "201": {$ref: "#/components/responses/Agency"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      operationId: removeAgency
      summary: Removes an agency, whose groups and users go to the default agency. For server-wide admins
      responses:
        "204": {description: Done}
        default: {$ref: "#/components/responses/Problem"}

  /imports:
    post:
      operationId: previewImport
      summary: Starts the preview of an import, which changes nothing. The job lives on the node that took it
      parameters:
        - {name: replaceMembers, in: query, description: "From each group with a member row, remove the members without one", schema: {type: boolean}}
        - {name: encoding, in: query, description: Of CSV files that are neither Unicode nor Windows-1252, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/octet-stream: {}
          multipart/form-data:
            schema: {type: object, properties: {file: {type: array, items: {type: string, format: binary}}}}
      responses:
        "202": {$ref: "#/components/responses/Import"}
        default: {$ref: "#/components/responses/Problem"}
  /imports/{id}:
    parameters: [$ref: "#/components/parameters/job"]
    get:
      operationId: getImport
      summary: The progress of an import, and then its report
      responses:
        "200": {$ref: "#/components/responses/Import"}
        default: {$ref: "#/components/responses/Problem"}
  /imports/{id}/apply:
    parameters: [$ref: "#/components/parameters/job"]
    post:
      operationId: applyImport
      summary: Starts to make the changes of a preview, all or none
      responses:
        "202": {$ref: "#/components/responses/Import"}
        default: {$ref: "#/components/responses/Problem"}
  /exports:
    get:
      operationId: listExports
      summary: The exports that this node is writing, in one page
      responses:
        "200": {description: Their progress, content: {application/json: {schema: {$ref: "#/components/schemas/Exports"}}}}
        default: {$ref: "#/components/responses/Problem"}
  /exports/{name}:
    parameters:
      - name: name
        in: path
        required: true
        schema: {enum: [fleet.xlsx, groups.xlsx, members.xlsx, users.xlsx, groups.csv, members.csv, users.csv]}
    get:
      operationId: export
      summary: The rows that an import would take
      responses:
        "200":
          description: The file
          content: {text/csv: {}, application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.yaml:
    get:
      operationId: describe
      summary: This description
      responses:
        "200": {description: The description, content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    password: {type: http, scheme: basic}
    oidc: {type: http, scheme: bearer, description: An access token of the operators' provider with the console as its audience}

  parameters:
    group: {name: group, in: path, required: true, description: A group ID, schema: {type: string}}
    user: {name: user, in: path, required: true, description: An MCPTT ID, schema: {type: string}}
    version: {name: version, in: path, required: true, schema: {type: integer}}
    operator: {name: name, in: path, required: true, schema: {type: string, pattern: "^[a-z0-9][a-z0-9._-]{0,63}$"}}
    job: {name: id, in: path, required: true, schema: {type: string}}
    ofGroup: {name: group, in: query, description: Only those of this group, schema: {type: string}}
    ofUser: {name: user, in: query, description: Only those of this user, schema: {type: string}}
    q: {name: q, in: query, description: "Up to 8 words that an item must all hold, in any case", schema: {type: string, maxLength: 256}}
    after: {name: after, in: query, description: The next of the page before, schema: {type: string}}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 50}}

  responses:
    Group: {description: The group, content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}}
    User: {description: The user, content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}}
    Operator: {description: The operator, content: {application/json: {schema: {$ref: "#/components/schemas/Operator"}}}}
    Agency: {description: The agency, content: {application/json: {schema: {$ref: "#/components/schemas/Agency"}}}}
    GroupsChanged:
      description: How many groups have changed
      content: {application/json: {schema: {type: object, required: [groups], properties: {groups: {type: integer}}}}}
    Import: {description: The job, content: {application/json: {schema: {$ref: "#/components/schemas/Import"}}}}
    Problem:
      description: A refusal, with its cause. 429 and 503 have Retry-After. A wrong password or token gets 401 without this body
      content:
        application/problem+json:
          schema: {type: object, required: [status, detail], properties: {status: {type: integer}, detail: {type: string}}}

  schemas:
    Priority: {type: integer, minimum: 0, maximum: 255, description: A higher number is a higher priority}
    Name: {type: string}
    Time: {type: string, format: date-time}
    Texts: {type: array, items: {type: string}}
    Next: {type: string, description: Present while there is more}

    GroupSettings:
      type: object
      properties:
        name: {$ref: "#/components/schemas/Name"}
        owner: {type: string, description: "The user in whose tree the document is. It is the server's PSI unless stated, and empty for a guest agency"}
        priority: {$ref: "#/components/schemas/Priority"}
        disabled: {type: boolean}
        unprotected: {type: boolean, description: Neither media nor floor control needs a group key}
    NewGroup:
      $ref: "#/components/schemas/GroupSettings"
      required: [group]
      properties: {group: {type: string}}
    Group:
      $ref: "#/components/schemas/GroupSettings"
      required: [group, name, owner, priority, disabled, unprotected, temporary, constituents, patchedInto, members, affiliated, version, document,
                 agency, shares]
      properties:
        group: {type: string}
        temporary: {type: boolean}
        constituents: {$ref: "#/components/schemas/Texts"}
        patchedInto: {$ref: "#/components/schemas/Texts"}
        members: {type: integer}
        affiliated: {type: integer, description: Users who are affiliated now}
        version: {type: integer}
        document: {type: string, description: Its address below the XCAP root}
        warning: {type: string, description: "Why nobody can affiliate to it, if that is so"}
        agency: {type: string}
        shares:
          type: array
          items: {type: object, required: [agency], properties: {agency: {type: string}, until: {$ref: "#/components/schemas/Time"}}}
    MemberSettings:
      type: object
      properties:
        name: {$ref: "#/components/schemas/Name"}
        priority: {$ref: "#/components/schemas/Priority"}
        required: {type: boolean, description: A call needs this member}
    Member:
      $ref: "#/components/schemas/MemberSettings"
      required: [user, name, priority, required, affiliatedAt]
      properties:
        user: {type: string}
        affiliatedAt: {$ref: "#/components/schemas/Texts", description: Client IDs}
    Version:
      type: object
      required: [version, etag, author, writtenAt]
      properties: {version: {type: integer}, etag: {type: string}, author: {type: string}, writtenAt: {$ref: "#/components/schemas/Time"}}
    Comparison:
      type: object
      required: [from, to, changes, text]
      properties:
        from: {type: integer}
        to: {type: integer}
        changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
        text: {$ref: "#/components/schemas/Texts", description: A unified diff of all but the members among the changes}

    NewPatch:
      $ref: "#/components/schemas/GroupSettings"
      description: Unless stated, it has the highest priority of its own constituents, and is unprotected only if they all are
      required: [constituents]
      properties:
        group: {type: string, description: Made up by the server unless stated}
        constituents: {type: array, minItems: 2, maxItems: 64, items: {type: string}}
    Patch:
      type: object
      required: [temporaryGroup, ownGroups, partnerGroups]
      properties:
        temporaryGroup: {$ref: "#/components/schemas/Group"}
        ownGroups: {type: array, items: {$ref: "#/components/schemas/Group"}}
        partnerGroups: {$ref: "#/components/schemas/Texts"}

    Profile:
      type: object
      properties:
        name: {$ref: "#/components/schemas/Name", description: A PUT that leaves it out keeps it}
        seeAffiliations: {type: boolean, description: allow-request-affiliated-groups}
        affiliateOthers: {type: boolean, description: allow-request-to-affiliate-other-users}
        recommendAffiliation: {type: boolean, description: allow-recommend-to-affiliate-other-users}
        regroup: {type: boolean, description: allow-regroup}
        callsBarred: {type: boolean, description: "The user may listen to calls, but gets warning 109 for an own INVITE"}
        maxAffiliations: {type: integer, minimum: 0, maximum: 1000, description: "N2. Without it, the server's limit holds"}
        implicitGroups: {$ref: "#/components/schemas/Texts"}
        compatibility:
          type: string
          enum: [standard, mcop]
          description: Which documents the user's client can read. A PUT that leaves it out keeps it
    User:
      $ref: "#/components/schemas/Profile"
      required: [user, name, agency, suspended, hasProfile, seeAffiliations, affiliateOthers, recommendAffiliation, regroup, callsBarred,
                 implicitGroups, compatibility, effectiveCompatibility, clients, affiliations]
      properties:
        effectiveCompatibility:
          type: string
          enum: [standard, mcop]
          description: The one that holds. It is mcop also where gms.compatibility.mcop names the user
        user: {type: string}
        agency: {type: string}
        suspended: {type: boolean}
        hasProfile: {type: boolean}
        clients:
          type: array
          items:
            type: object
            required: [client, publicIdentity, associatedIdentities, contact, xmlProtection]
            properties:
              client: {type: string}
              publicIdentity: {type: string}
              associatedIdentities: {type: array, items: {type: string}, description: The public identities that are registered with that one}
              contact: {type: string}
              expires: {$ref: "#/components/schemas/Time"}
              xmlProtection: {type: boolean}
        affiliations:
          type: array
          items:
            type: object
            required: [group, client, status, since]
            properties:
              group: {type: string}
              client: {type: string}
              status: {enum: [AFFILIATING, AFFILIATED, DEAFFILIATING]}
              since: {$ref: "#/components/schemas/Time"}
    Refusal:
      type: object
      required: [user, request, cause, times, at]
      properties:
        user: {type: string}
        request: {type: string}
        cause: {type: string}
        times: {type: integer}
        at: {$ref: "#/components/schemas/Time"}
    Finding:
      type: object
      required: [ok, text]
      properties: {ok: {type: boolean}, text: {type: string}}
    Affiliation:
      type: object
      required: [group, user, client, participatingFunction, since]
      properties:
        group: {type: string}
        user: {type: string}
        client: {type: string}
        participatingFunction: {type: string, description: Empty for the server's own}
        since: {$ref: "#/components/schemas/Time"}
    Subscription:
      type: object
      required: [id, subscriber, event, topics, target, expires, due, failures]
      properties:
        id: {type: integer}
        subscriber: {type: string}
        event: {type: string}
        topics: {$ref: "#/components/schemas/Texts", description: "What it is told of, for people to read"}
        target: {type: string}
        expires: {$ref: "#/components/schemas/Time"}
        due: {type: boolean, description: A NOTIFY is waiting or unanswered}
        failures: {type: integer, description: NOTIFYs that have failed in a row}

    OperatorSettings:
      type: object
      required: [role]
      properties:
        role: {enum: [viewer, dispatcher, admin]}
        agency: {type: string, description: Left out for a server-wide operator. An agency's admin must name the own agency}
    Operator:
      allOf: [$ref: "#/components/schemas/OperatorSettings"]
      required: [name, source]
      properties:
        name: {type: string}
        source: {enum: [database, file], description: An operator in a file can be changed only on its node}
    Operators:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Operator"}}, next: {type: string}}
    Password:
      type: object
      required: [password]
      properties: {password: {type: string, description: It is shown only this once}}
    PasswordStatus:
      type: object
      required: [hasPassword]
      properties:
        hasPassword: {type: boolean}
        since: {type: string, format: date-time}
        obstacle: {type: string, description: Why the user cannot get one}

    Patterns:
      type: object
      description: In a pattern, * stands for any text without an @. No two agencies' patterns of one kind may overlap
      properties:
        groupIds: {type: array, maxItems: 50, items: {type: string}}
        userIds: {type: array, maxItems: 50, items: {type: string}}
    Agency:
      $ref: "#/components/schemas/Patterns"
      required: [name, groupIds, userIds]
      properties: {name: {type: string}}
    Agencies:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Agency"}}}

    Change:
      type: object
      required: [action, group, user, detail, version]
      properties:
        action:
          enum: [GROUP_CREATED, GROUP_CHANGED, GROUP_DELETED, GROUP_RESTORED, MEMBER_ADDED, MEMBER_CHANGED, MEMBER_REMOVED, SUSPENDED, RESUMED, PATCHED,
                 RELEASED, REKEYED, DOCUMENT_WRITTEN, DOCUMENT_DELETED, PROFILE_SET, PROFILE_REMOVED, LOGGED_ON, LOGGED_OFF, AFFILIATED,
                 DEAFFILIATED, SUBSCRIPTION_ENDED, IMPORTED, OPERATOR_SET, OPERATOR_REMOVED, SIGNED_IN, SIGN_IN_FAILED, SIGNED_OUT,
                 EXPORTED, SUSPENDED, RESUMED, SHARED, SHARE_ENDED, AGENCY_SET, AGENCY_REMOVED, PASSWORD_SET, PASSWORD_REMOVED]
        group: {type: string, description: Empty if it concerns none}
        user: {type: string, description: Empty if it concerns none}
        detail: {type: string, description: For people to read}
        version: {type: integer, description: "Of the document that it made, or 0"}
    AuditEntry:
      $ref: "#/components/schemas/Change"
      required: [id, at, actor, route]
      properties:
        id: {type: integer}
        at: {$ref: "#/components/schemas/Time"}
        actor: {type: string}
        route: {enum: [XCAP, SIP, CONSOLE, API, JMX, SQL, LOGIN, SERVER]}

    Import:
      type: object
      required: [id, state, operator, files, replaceMembers, rows, done]
      properties:
        id: {type: string}
        state: {enum: [READING, CHECKING, READY, INVALID, APPLYING, DONE, FAILED]}
        operator: {type: string}
        files: {$ref: "#/components/schemas/Texts"}
        replaceMembers: {type: boolean}
        rows: {type: integer}
        done: {type: integer, description: Rows that are done in the present state}
        failure: {type: string}
        report:
          type: object
          description: It lists the first 1,000 changes or problems, and counts all
          required: [counts, changeCount, changes, problemCount, problems, notes]
          properties:
            counts: {type: object, additionalProperties: {type: integer}, description: Changes by their action}
            changeCount: {type: integer}
            changes: {type: array, items: {$ref: "#/components/schemas/Change"}}
            problemCount: {type: integer}
            problems:
              type: array
              items:
                type: object
                required: [source, row, column, cause]
                properties:
                  source: {type: string}
                  row: {type: integer, description: "From 1, or 0 for the whole file"}
                  column: {type: string}
                  cause: {type: string}
            notes: {$ref: "#/components/schemas/Texts"}

    Exports:
      type: object
      required: [items]
      properties:
        items:
          type: array
          items:
            type: object
            required: [name, operator, rows]
            properties: {name: {type: string}, operator: {type: string}, rows: {type: integer, description: Written so far}}
    Groups:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Group"}}, next: {$ref: "#/components/schemas/Next"}}
    Members:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Member"}}, next: {$ref: "#/components/schemas/Next"}}
    Versions:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Version"}}, next: {$ref: "#/components/schemas/Next"}}
    Patches:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Patch"}}, next: {$ref: "#/components/schemas/Next"}}
    Users:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/User"}}, next: {$ref: "#/components/schemas/Next"}}
    Refusals:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Refusal"}}, next: {$ref: "#/components/schemas/Next"}}
    Suspension:
      type: object
      required: [user, suspended, complete, rekeyed, groups]
      properties:
        user: {type: string}
        suspended: {type: boolean}
        since: {$ref: "#/components/schemas/Time"}
        by: {type: string, description: The operator who suspended the user}
        complete: {type: boolean, description: "The user's clients are gone, and all groups are rekeyed"}
        rekeyed: {type: integer, description: How many groups there are over all pages}
        groups:
          type: object
          required: [items]
          properties:
            next: {$ref: "#/components/schemas/Next"}
            items:
              type: array
              items:
                type: object
                required: [group, name, members, lacking]
                properties:
                  group: {type: string}
                  name: {$ref: "#/components/schemas/Name"}
                  members: {type: integer, description: Who get its keys from this server and are not suspended}
                  lacking: {type: integer, description: Those of them who have not acknowledged a NOTIFY with the new key}
    Findings:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Finding"}}, next: {$ref: "#/components/schemas/Next"}}
    Affiliations:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Affiliation"}}, next: {$ref: "#/components/schemas/Next"}}
    Subscriptions:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/Subscription"}}, next: {$ref: "#/components/schemas/Next"}}
    Audit:
      type: object
      required: [items]
      properties: {items: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}, next: {$ref: "#/components/schemas/Next"}}
