/*
 * shipping.h
 *	  The oracle for any network: ranges, nested groups and quantities.
 */
#ifndef VA_SHIPPING_H
#define VA_SHIPPING_H

#include "oracle.h"

typedef struct Shipper Shipper;

extern Shipper *shipper_create(Oracle *oracle);
extern void shipper_free(Shipper *shipper);
extern void shipper_solve(Shipper *shipper);

#endif /* VA_SHIPPING_H */
