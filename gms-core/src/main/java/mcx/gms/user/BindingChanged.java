package mcx.gms.user;

import mcx.gms.identity.McpttId;

/** A binding with this public identity has been made, renewed or ended. It is fired inside that transaction. */
public record BindingChanged(McpttId publicIdentity) {}
