/** The agencies that share the server, and how far the people of each may reach. */
@NullMarked
package mcx.gms.agency;

import org.jspecify.annotations.NullMarked;
