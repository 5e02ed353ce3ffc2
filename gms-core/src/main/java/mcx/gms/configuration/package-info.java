/** The configuration documents (TS 24.484), as views of users' records, of groups and of the settings. */
@NullMarked
package mcx.gms.configuration;

import org.jspecify.annotations.NullMarked;
