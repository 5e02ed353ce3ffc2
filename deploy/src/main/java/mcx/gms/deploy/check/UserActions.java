package mcx.gms.deploy.check;

import mcx.gms.identity.McpttId;

/** What the check does to its own users, as an operator. */
public interface UserActions {
    /** Sends a request to the admin API, at a path below the user, and fails unless it succeeds. */
    void send(String method, McpttId user, String path);
}
