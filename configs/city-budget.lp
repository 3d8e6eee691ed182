\ A city chooses among 80 building projects. Each has a benefit, and a cost in each of 10 years,
\ and each year has its budget. The figures are invented.
Maximize
 benefit: 757 bridge1 + 596 clinic1 + 677 depot1 + 711 harbour1 + 796 library1 + 894 pipeline1
   + 1071 school1 + 634 tunnel1 + 574 bridge2 + 525 clinic2 + 677 depot2 + 601 harbour2
   + 635 library2 + 824 pipeline2 + 747 school2 + 744 tunnel2 + 550 bridge3 + 971 clinic3
   + 733 depot3 + 934 harbour3 + 797 library3 + 862 pipeline3 + 722 school3 + 882 tunnel3
   + 710 bridge4 + 650 clinic4 + 541 depot4 + 594 harbour4 + 941 library4 + 755 pipeline4
   + 621 school4 + 956 tunnel4 + 776 bridge5 + 765 clinic5 + 692 depot5 + 1002 harbour5
   + 827 library5 + 772 pipeline5 + 929 school5 + 998 tunnel5 + 861 bridge6 + 924 clinic6
   + 862 depot6 + 627 harbour6 + 1075 library6 + 925 pipeline6 + 941 school6 + 882 tunnel6
   + 915 bridge7 + 419 clinic7 + 984 depot7 + 755 harbour7 + 645 library7 + 830 pipeline7
   + 887 school7 + 823 tunnel7 + 558 bridge8 + 821 clinic8 + 813 depot8 + 830 harbour8
   + 866 library8 + 646 pipeline8 + 934 school8 + 676 tunnel8 + 922 bridge9 + 821 clinic9
   + 931 depot9 + 919 harbour9 + 653 library9 + 772 pipeline9 + 1002 school9 + 904 tunnel9
   + 895 bridge10 + 683 clinic10 + 631 depot10 + 787 harbour10 + 777 library10 + 636 pipeline10
   + 490 school10 + 673 tunnel10
Subject To
 year1: 253 bridge1 + 616 clinic1 + 567 depot1 + 143 harbour1 + 388 library1 + 947 pipeline1
   + 628 school1 + 495 tunnel1 + 650 bridge2 + 604 clinic2 + 77 depot2 + 630 harbour2 + 23 library2
   + 940 pipeline2 + 867 school2 + 490 tunnel2 + 275 bridge3 + 574 clinic3 + 249 depot3
   + 206 harbour3 + 744 library3 + 491 pipeline3 + 563 school3 + 866 tunnel3 + 572 bridge4
   + 497 clinic4 + 416 depot4 + 664 harbour4 + 891 library4 + 164 pipeline4 + 247 school4
   + 660 tunnel4 + 165 bridge5 + 898 clinic5 + 958 depot5 + 545 harbour5 + 409 library5
   + 769 pipeline5 + 25 school5 + 697 tunnel5 + 805 bridge6 + 75 clinic6 + 173 depot6 + 786 harbour6
   + 990 library6 + 615 pipeline6 + 53 school6 + 318 tunnel6 + 808 bridge7 + 41 clinic7 + 853 depot7
   + 896 harbour7 + 285 library7 + 494 pipeline7 + 619 school7 + 746 tunnel7 + 952 bridge8
   + 909 clinic8 + 406 depot8 + 741 harbour8 + 817 library8 + 953 pipeline8 + 447 school8
   + 414 tunnel8 + 755 bridge9 + 830 clinic9 + 600 depot9 + 465 harbour9 + 968 library9
   + 147 pipeline9 + 909 school9 + 384 tunnel9 + 109 bridge10 + 46 clinic10 + 149 depot10
   + 516 harbour10 + 232 library10 + 274 pipeline10 + 698 school10 + 456 tunnel10 <= 21200
 year2: 807 bridge1 + 651 clinic1 + 885 depot1 + 318 harbour1 + 441 library1 + 529 pipeline1
   + 863 school1 + 405 tunnel1 + 597 bridge2 + 369 clinic2 + 556 depot2 + 609 harbour2
   + 427 library2 + 608 pipeline2 + 247 school2 + 935 tunnel2 + 354 bridge3 + 708 clinic3
   + 947 depot3 + 961 harbour3 + 39 library3 + 886 pipeline3 + 296 school3 + 630 tunnel3
   + 697 bridge4 + 722 clinic4 + 177 depot4 + 725 harbour4 + 891 library4 + 344 pipeline4
   + 564 school4 + 936 tunnel4 + 595 bridge5 + 592 clinic5 + 116 depot5 + 740 harbour5
   + 681 library5 + 226 pipeline5 + 658 school5 + 861 tunnel5 + 597 bridge6 + 283 clinic6
   + 301 depot6 + 137 harbour6 + 74 library6 + 503 pipeline6 + 884 school6 + 664 tunnel6
   + 505 bridge7 + 100 clinic7 + 362 depot7 + 829 harbour7 + 78 library7 + 430 pipeline7
   + 928 school7 + 164 tunnel7 + 30 bridge8 + 310 clinic8 + 447 depot8 + 797 harbour8 + 435 library8
   + 903 pipeline8 + 131 school8 + 55 tunnel8 + 629 bridge9 + 639 clinic9 + 789 depot9 + 56 harbour9
   + 396 library9 + 745 pipeline9 + 610 school9 + 348 tunnel9 + 574 bridge10 + 912 clinic10
   + 954 depot10 + 295 harbour10 + 527 library10 + 251 pipeline10 + 46 school10 + 327 tunnel10
   <= 20800
 year3: 17 bridge1 + 88 clinic1 + 120 depot1 + 624 harbour1 + 558 library1 + 42 pipeline1
   + 981 school1 + 212 tunnel1 + 427 bridge2 + 308 clinic2 + 635 depot2 + 279 harbour2
   + 169 library2 + 716 pipeline2 + 53 school2 + 898 tunnel2 + 357 bridge3 + 331 clinic3
   + 378 depot3 + 151 harbour3 + 928 library3 + 892 pipeline3 + 396 school3 + 395 tunnel3
   + 481 bridge4 + 900 clinic4 + 542 depot4 + 405 harbour4 + 669 library4 + 897 pipeline4
   + 619 school4 + 707 tunnel4 + 582 bridge5 + 115 clinic5 + 645 depot5 + 973 harbour5
   + 840 library5 + 529 pipeline5 + 287 school5 + 451 tunnel5 + 659 bridge6 + 747 clinic6
   + 742 depot6 + 253 harbour6 + 968 library6 + 318 pipeline6 + 457 school6 + 274 tunnel6
   + 543 bridge7 + 320 clinic7 + 571 depot7 + 357 harbour7 + 21 library7 + 817 pipeline7
   + 435 school7 + 603 tunnel7 + 332 bridge8 + 30 clinic8 + 395 depot8 + 640 harbour8 + 613 library8
   + 657 pipeline8 + 146 school8 + 71 tunnel8 + 658 bridge9 + 652 clinic9 + 350 depot9
   + 487 harbour9 + 371 library9 + 705 pipeline9 + 949 school9 + 371 tunnel9 + 633 bridge10
   + 733 clinic10 + 295 depot10 + 765 harbour10 + 511 library10 + 32 pipeline10 + 613 school10
   + 72 tunnel10 <= 19300
 year4: 987 bridge1 + 702 clinic1 + 31 depot1 + 388 harbour1 + 267 library1 + 653 pipeline1
   + 477 school1 + 315 tunnel1 + 616 bridge2 + 625 clinic2 + 337 depot2 + 191 harbour2
   + 382 library2 + 199 pipeline2 + 330 school2 + 786 tunnel2 + 388 bridge3 + 874 clinic3
   + 619 depot3 + 280 harbour3 + 317 library3 + 816 pipeline3 + 396 school3 + 117 tunnel3
   + 800 bridge4 + 842 clinic4 + 37 depot4 + 592 harbour4 + 710 library4 + 762 pipeline4
   + 144 school4 + 327 tunnel4 + 522 bridge5 + 237 clinic5 + 679 depot5 + 833 harbour5
   + 285 library5 + 254 pipeline5 + 345 school5 + 201 tunnel5 + 704 bridge6 + 455 clinic6
   + 675 depot6 + 724 harbour6 + 109 library6 + 114 pipeline6 + 625 school6 + 339 tunnel6
   + 981 bridge7 + 351 clinic7 + 701 depot7 + 863 harbour7 + 239 library7 + 458 pipeline7
   + 839 school7 + 886 tunnel7 + 183 bridge8 + 91 clinic8 + 354 depot8 + 769 harbour8 + 675 library8
   + 233 pipeline8 + 916 school8 + 592 tunnel8 + 471 bridge9 + 287 clinic9 + 240 depot9
   + 815 harbour9 + 133 library9 + 44 pipeline9 + 552 school9 + 990 tunnel9 + 205 bridge10
   + 332 clinic10 + 836 depot10 + 866 harbour10 + 868 library10 + 598 pipeline10 + 197 school10
   + 894 tunnel10 <= 19900
 year5: 295 bridge1 + 358 clinic1 + 836 depot1 + 857 harbour1 + 667 library1 + 97 pipeline1
   + 835 school1 + 644 tunnel1 + 363 bridge2 + 613 clinic2 + 142 depot2 + 441 harbour2
   + 308 library2 + 540 pipeline2 + 822 school2 + 880 tunnel2 + 287 bridge3 + 485 clinic3
   + 364 depot3 + 659 harbour3 + 436 library3 + 307 pipeline3 + 439 school3 + 591 tunnel3
   + 429 bridge4 + 46 clinic4 + 952 depot4 + 433 harbour4 + 169 library4 + 214 pipeline4
   + 14 school4 + 498 tunnel4 + 975 bridge5 + 862 clinic5 + 911 depot5 + 647 harbour5 + 532 library5
   + 454 pipeline5 + 582 school5 + 982 tunnel5 + 959 bridge6 + 744 clinic6 + 237 depot6
   + 43 harbour6 + 773 library6 + 477 pipeline6 + 866 school6 + 781 tunnel6 + 688 bridge7
   + 775 clinic7 + 541 depot7 + 305 harbour7 + 566 library7 + 359 pipeline7 + 921 school7
   + 242 tunnel7 + 892 bridge8 + 79 clinic8 + 888 depot8 + 612 harbour8 + 303 library8
   + 132 pipeline8 + 839 school8 + 260 tunnel8 + 56 bridge9 + 45 clinic9 + 935 depot9 + 832 harbour9
   + 720 library9 + 534 pipeline9 + 956 school9 + 213 tunnel9 + 928 bridge10 + 914 clinic10
   + 931 depot10 + 450 harbour10 + 600 library10 + 60 pipeline10 + 23 school10 + 502 tunnel10
   <= 21400
 year6: 773 bridge1 + 133 clinic1 + 185 depot1 + 525 harbour1 + 317 library1 + 254 pipeline1
   + 688 school1 + 30 tunnel1 + 547 bridge2 + 559 clinic2 + 433 depot2 + 64 harbour2 + 971 library2
   + 944 pipeline2 + 636 school2 + 126 tunnel2 + 359 bridge3 + 138 clinic3 + 268 depot3
   + 892 harbour3 + 563 library3 + 498 pipeline3 + 841 school3 + 811 tunnel3 + 72 bridge4
   + 370 clinic4 + 236 depot4 + 212 harbour4 + 135 library4 + 557 pipeline4 + 918 school4
   + 846 tunnel4 + 132 bridge5 + 185 clinic5 + 255 depot5 + 820 harbour5 + 290 library5
   + 953 pipeline5 + 920 school5 + 835 tunnel5 + 141 bridge6 + 853 clinic6 + 952 depot6
   + 17 harbour6 + 509 library6 + 653 pipeline6 + 594 school6 + 893 tunnel6 + 419 bridge7
   + 61 clinic7 + 784 depot7 + 287 harbour7 + 264 library7 + 285 pipeline7 + 642 school7
   + 549 tunnel7 + 542 bridge8 + 443 clinic8 + 62 depot8 + 494 harbour8 + 340 library8
   + 805 pipeline8 + 849 school8 + 11 tunnel8 + 887 bridge9 + 66 clinic9 + 803 depot9 + 139 harbour9
   + 57 library9 + 137 pipeline9 + 61 school9 + 80 tunnel9 + 504 bridge10 + 43 clinic10
   + 884 depot10 + 739 harbour10 + 98 library10 + 537 pipeline10 + 524 school10 + 511 tunnel10
   <= 18400
 year7: 333 bridge1 + 170 clinic1 + 332 depot1 + 83 harbour1 + 369 library1 + 405 pipeline1
   + 672 school1 + 408 tunnel1 + 610 bridge2 + 321 clinic2 + 379 depot2 + 281 harbour2
   + 205 library2 + 346 pipeline2 + 448 school2 + 136 tunnel2 + 140 bridge3 + 578 clinic3
   + 13 depot3 + 743 harbour3 + 750 library3 + 399 pipeline3 + 824 school3 + 91 tunnel3
   + 590 bridge4 + 192 clinic4 + 53 depot4 + 392 harbour4 + 481 library4 + 628 pipeline4
   + 675 school4 + 811 tunnel4 + 564 bridge5 + 399 clinic5 + 661 depot5 + 830 harbour5 + 54 library5
   + 647 pipeline5 + 917 school5 + 451 tunnel5 + 64 bridge6 + 391 clinic6 + 652 depot6
   + 518 harbour6 + 788 library6 + 729 pipeline6 + 332 school6 + 440 tunnel6 + 983 bridge7
   + 720 clinic7 + 438 depot7 + 481 harbour7 + 28 library7 + 260 pipeline7 + 233 school7
   + 558 tunnel7 + 286 bridge8 + 721 clinic8 + 614 depot8 + 83 harbour8 + 832 library8
   + 445 pipeline8 + 239 school8 + 446 tunnel8 + 143 bridge9 + 910 clinic9 + 38 depot9
   + 968 harbour9 + 343 library9 + 393 pipeline9 + 929 school9 + 582 tunnel9 + 819 bridge10
   + 901 clinic10 + 278 depot10 + 134 harbour10 + 485 library10 + 717 pipeline10 + 136 school10
   + 971 tunnel10 <= 18700
 year8: 842 bridge1 + 759 clinic1 + 688 depot1 + 880 harbour1 + 918 library1 + 552 pipeline1
   + 821 school1 + 395 tunnel1 + 693 bridge2 + 121 clinic2 + 761 depot2 + 336 harbour2
   + 587 library2 + 554 pipeline2 + 115 school2 + 841 tunnel2 + 611 bridge3 + 743 clinic3
   + 15 depot3 + 494 harbour3 + 156 library3 + 251 pipeline3 + 802 school3 + 408 tunnel3
   + 55 bridge4 + 549 clinic4 + 104 depot4 + 587 harbour4 + 111 library4 + 685 pipeline4
   + 911 school4 + 394 tunnel4 + 193 bridge5 + 849 clinic5 + 34 depot5 + 359 harbour5 + 871 library5
   + 882 pipeline5 + 134 school5 + 36 tunnel5 + 874 bridge6 + 127 clinic6 + 699 depot6
   + 503 harbour6 + 866 library6 + 723 pipeline6 + 985 school6 + 301 tunnel6 + 602 bridge7
   + 316 clinic7 + 827 depot7 + 100 harbour7 + 47 library7 + 795 pipeline7 + 587 school7
   + 533 tunnel7 + 551 bridge8 + 742 clinic8 + 254 depot8 + 119 harbour8 + 577 library8
   + 776 pipeline8 + 112 school8 + 966 tunnel8 + 576 bridge9 + 72 clinic9 + 573 depot9
   + 342 harbour9 + 900 library9 + 587 pipeline9 + 194 school9 + 857 tunnel9 + 89 bridge10
   + 257 clinic10 + 194 depot10 + 671 harbour10 + 265 library10 + 475 pipeline10 + 640 school10
   + 726 tunnel10 <= 20200
 year9: 781 bridge1 + 975 clinic1 + 413 depot1 + 268 harbour1 + 386 library1 + 623 pipeline1
   + 416 school1 + 971 tunnel1 + 368 bridge2 + 579 clinic2 + 438 depot2 + 95 harbour2 + 394 library2
   + 522 pipeline2 + 250 school2 + 961 tunnel2 + 432 bridge3 + 873 clinic3 + 775 depot3
   + 174 harbour3 + 435 library3 + 717 pipeline3 + 592 school3 + 784 tunnel3 + 603 bridge4
   + 700 clinic4 + 956 depot4 + 539 harbour4 + 712 library4 + 505 pipeline4 + 169 school4
   + 668 tunnel4 + 420 bridge5 + 928 clinic5 + 918 depot5 + 162 harbour5 + 176 library5
   + 108 pipeline5 + 519 school5 + 776 tunnel5 + 505 bridge6 + 948 clinic6 + 725 depot6
   + 539 harbour6 + 983 library6 + 463 pipeline6 + 610 school6 + 746 tunnel6 + 888 bridge7
   + 200 clinic7 + 149 depot7 + 283 harbour7 + 780 library7 + 213 pipeline7 + 160 school7
   + 609 tunnel7 + 537 bridge8 + 332 clinic8 + 967 depot8 + 247 harbour8 + 881 library8
   + 717 pipeline8 + 560 school8 + 986 tunnel8 + 808 bridge9 + 312 clinic9 + 697 depot9
   + 732 harbour9 + 885 library9 + 433 pipeline9 + 619 school9 + 884 tunnel9 + 608 bridge10
   + 608 clinic10 + 283 depot10 + 920 harbour10 + 232 library10 + 324 pipeline10 + 33 school10
   + 284 tunnel10 <= 22300
 year10: 500 bridge1 + 833 clinic1 + 401 depot1 + 215 harbour1 + 186 library1 + 593 pipeline1
   + 379 school1 + 254 tunnel1 + 339 bridge2 + 504 clinic2 + 802 depot2 + 894 harbour2
   + 157 library2 + 438 pipeline2 + 724 school2 + 501 tunnel2 + 728 bridge3 + 623 clinic3
   + 220 depot3 + 489 harbour3 + 604 library3 + 864 pipeline3 + 933 school3 + 851 tunnel3
   + 678 bridge4 + 580 clinic4 + 38 depot4 + 502 harbour4 + 748 library4 + 84 pipeline4
   + 887 school4 + 980 tunnel4 + 419 bridge5 + 811 clinic5 + 761 depot5 + 913 harbour5 + 56 library5
   + 488 pipeline5 + 942 school5 + 245 tunnel5 + 922 bridge6 + 250 clinic6 + 673 depot6
   + 744 harbour6 + 805 library6 + 701 pipeline6 + 80 school6 + 232 tunnel6 + 884 bridge7
   + 270 clinic7 + 257 depot7 + 921 harbour7 + 204 library7 + 804 pipeline7 + 274 school7
   + 150 tunnel7 + 201 bridge8 + 646 clinic8 + 731 depot8 + 701 harbour8 + 889 library8
   + 47 pipeline8 + 931 school8 + 966 tunnel8 + 271 bridge9 + 183 clinic9 + 895 depot9 + 56 harbour9
   + 330 library9 + 197 pipeline9 + 443 school9 + 103 tunnel9 + 756 bridge10 + 828 clinic10
   + 97 depot10 + 130 harbour10 + 104 library10 + 280 pipeline10 + 863 school10 + 945 tunnel10
   <= 20900
\ A depot is of use only with its harbour.
 access1: depot1 - harbour1 <= 0
 access2: depot2 - harbour2 <= 0
 access3: depot3 - harbour3 <= 0
 access4: depot4 - harbour4 <= 0
 access5: depot5 - harbour5 <= 0
 access6: depot6 - harbour6 <= 0
 access7: depot7 - harbour7 <= 0
 access8: depot8 - harbour8 <= 0
 access9: depot9 - harbour9 <= 0
 access10: depot10 - harbour10 <= 0
Binaries
 bridge1 clinic1 depot1 harbour1 library1 pipeline1 school1 tunnel1 bridge2 clinic2 depot2 harbour2
 library2 pipeline2 school2 tunnel2 bridge3 clinic3 depot3 harbour3 library3 pipeline3 school3
 tunnel3 bridge4 clinic4 depot4 harbour4 library4 pipeline4 school4 tunnel4 bridge5 clinic5 depot5
 harbour5 library5 pipeline5 school5 tunnel5 bridge6 clinic6 depot6 harbour6 library6 pipeline6
 school6 tunnel6 bridge7 clinic7 depot7 harbour7 library7 pipeline7 school7 tunnel7 bridge8 clinic8
 depot8 harbour8 library8 pipeline8 school8 tunnel8 bridge9 clinic9 depot9 harbour9 library9
 pipeline9 school9 tunnel9 bridge10 clinic10 depot10 harbour10 library10 pipeline10 school10
 tunnel10
End
