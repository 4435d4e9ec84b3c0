# txcc itself links the library, from itm/.
*link_itm:

