<?xml version="1.0" encoding="UTF-8"?>
<!-- Each curve names the colours on its two sides, and everything between is diffusion.
     On a curve that runs from left to right, "left" is above it and "right" below. -->
<batten version="1">
 <title>Sloop at sundown</title>
 <page width="960" height="540">

  <g name="sky">
   <diffusion x="0" y="0" width="960" height="376">
    <bezier points="0,0 960,0" right="#2b3f7d, #2a3a78 30%, #182552 70%, #111a40"/>
    <bezier points="0,376 960,376" left="#f2764e, #ffb347 20%, #ffd777 30%, #ffa347 42%, #e8684f 66%, #96466a"/>
    <interpolate points="0,205 290,170 620,215 960,250"
      left="#b5749a, #d8909a 30%, #a0648f 65%, #554079" right="#b5749a, #d8909a 30%, #a0648f 65%, #554079" blur="12"/>
    <circle cx="290" cy="326" r="33" inside="#fff3c4, #ffe596 25%, #fff3c4 50%, #fffdf0 75%, #fff3c4" outside="#ffe08a" blur="1.2"/>

    <!-- Clouds: a soft dark back, and a sharper belly that the sun lights. -->
    <path d="M-10 118C40 92 80 104 120 90S200 86 240 98S330 92 420 104" left="#66609b, #7368a0, #82709f" right="#4e4884, #5a4f88 60%, #82709f" blur="5, 4, 7"/>
    <path d="M-10 146C50 150 90 134 150 138S240 128 290 120S370 116 420 104" left="#e28f8d, #ffb595 50%, #f5a898 75%, #82709f" right="#8b6c9e, #a87ea2 50%, #82709f" blur="2.5, 1.5, 6"/>
    <path d="M560 128C640 108 680 84 750 88S860 56 970 58" left="#6c5790, #40397a 50%, #222856" right="#6c5790, #3a316b 40%, #26234f" blur="8, 5, 5"/>
    <path d="M560 128C640 130 690 138 760 126S880 124 970 104" left="#6c5790, #dc8d8c 30%, #c27283 60%, #83507a" right="#6c5790, #624b86 50%, #33316a" blur="7, 2, 3"/>
    <path d="M-10 240C50 228 90 236 130 232S200 240 262 244" left="#cc7c8c, #e0948e, #f3b48f" right="#9a5f88, #b16d8a 55%, #f3b48f" blur="3, 2.5, 5"/>
    <path d="M-10 262C40 264 90 254 140 256S210 248 262 244" left="#f9a074, #ffd496 60%, #f3b48f" right="#de837a, #f0a380, #f3b48f" blur="1.5, 1, 4"/>
    <path d="M322 274C390 264 420 254 480 256S590 246 720 262" left="#fdc68a, #dc8f86, #a75f80" right="#fdc68a, #ad6685 35%, #8a537e 75%, #a75f80" blur="5, 2.5, 5"/>
    <path d="M322 274C380 276 430 282 500 276S640 274 720 262" left="#fdc68a, #ffdc9c 20%, #f9a67c 60%, #a75f80" right="#fdc68a, #e69479, #a75f80" blur="4, 1, 4"/>
   </diffusion>
  </g>

  <g name="headlands">
   <clipPath id="far"><path d="M560 376C630 370 660 356 700 352S750 334 786 330S830 338 862 322S920 296 960 300V376Z"/></clipPath>
   <diffusion x="560" y="290" width="400" height="86" clip-path="url(#far)">
    <bezier points="560,376 960,376" left="#dc6b58, #a9516a 40%, #703e68"/>
    <bezier points="600,352 760,322 850,305 960,292" right="#b85a6a, #6e416e 45%, #42305e"/>
   </diffusion>
   <clipPath id="near"><path d="M752 377C790 372 812 360 846 357S890 346 912 341S945 338 960 333V377Z"/></clipPath>
   <diffusion x="750" y="330" width="210" height="47" clip-path="url(#near)">
    <bezier points="750,377 960,377" left="#7c4264, #432e59"/>
    <bezier points="750,368 850,345 960,330" right="#69395f, #28214a"/>
   </diffusion>
  </g>

  <g name="sea">
   <diffusion x="0" y="375" width="960" height="165">
    <bezier points="0,375 960,375" right="#a85468, #e9854f 19%, #ffe9a0 30%, #e9854f 41%, #8c4a6c 64%, #3c2f5e"/>
    <bezier points="0,540 960,540" left="#1c2450, #44396a 30%, #18204a 62%, #0d1434"/>

    <!-- Swells: bright where they mirror the sky, dark on the face towards us. -->
    <path d="M0 388C90 386 170 390 290 388S480 386 600 389S850 386 960 389" blur="0.8"
      left="#b9606c, #ee9058 20%, #fff0b0 30%, #ee9058 40%, #a3566f 64%, #503866" right="#84486a, #be6a5e 20%, #ffc56e 30%, #be6a5e 40%, #6c406a 64%, #332b5a"/>
    <path d="M0 404C70 408 150 400 240 403S380 408 470 403S700 406 800 403S900 406 960 404" blur="0.7"
      left="#a85c74, #e48a62 20%, #ffeaa4 30%, #e48a62 40%, #9a5576 64%, #4a386a" right="#62406c, #985868 20%, #f2a45e 30%, #985868 40%, #523868 64%, #282756"/>
    <path d="M0 428C60 422 130 431 210 427S320 421 400 427S520 430 620 425S840 432 960 426" blur="0.8"
      left="#8e567c, #d07e6c 19%, #ffdc94 30%, #d07e6c 41%, #7d4c78 64%, #3e3568" right="#45376a, #6f486c 20%, #c67c62 30%, #6f486c 40%, #383060 64%, #1e224e"/>
    <path d="M0 458C70 466 140 452 220 456S340 466 430 459S600 466 700 463S880 452 960 460" blur="1.2, 0.8, 1.2"
      left="#6e4c7e, #b27076 18%, #ffc888 30%, #b27076 42%, #4c3b6c 64%, #353366" right="#2e2e60, #4c3c6a 20%, #8a5a6c 30%, #4c3c6a 40%, #222450 64%, #171d48"/>
    <path d="M0 506C80 492 150 508 240 503S370 490 470 500S640 514 750 502S890 496 960 504" blur="3, 1.6, 3"
      left="#4e427a, #8a6080 17%, #e8a682 30%, #8a6080 44%, #3a3466 66%, #292e60" right="#1d2452, #2e2e5e 20%, #4e3e6a 30%, #2e2e5e 40%, #151b44 66%, #0f173c"/>
   </diffusion>
  </g>

  <!-- Glints: bright lines, each with a transparent one just above it. -->
  <diffusion x="150" y="378" width="280" height="130">
   <path d="M150 378H430V508H150Z" inside="transparent"/>
   <path d="M246 382h88M226 394h70M290 398h72M236 413h116M196 419h60M262 438h110M214 446h84M290 474h96M200 484h104"
     left="transparent, #fff8dce0, transparent" right="transparent" blur="0.5"/>
   <path d="M246 380h88M226 392h70M290 396h72M236 410h116M196 416h60M262 434.5h110M214 442.5h84M290 469.5h96M200 479h104"
     left="transparent" right="transparent" blur="0.5"/>
  </diffusion>

  <g name="sloop" transform="rotate(3 620 450)">
   <clipPath id="jib"><path d="M604 112C548 196 496 310 488 410C524 404 566 404 600 396C582 310 584 200 604 112Z"/></clipPath>
   <diffusion x="480" y="105" width="130" height="310" clip-path="url(#jib)">
    <path d="M603 108C546 196 493 310 485 414" left="#ffd9b0, #fff0c8 45%, #ffdf9c"/>
    <path d="M607 108C587 200 585 310 603 400" right="#c790a0, #b9748a 50%, #a45f7c"/>
    <path d="M580 190C548 260 530 330 528 408" left="#f9cfb0, #ffd7a4, #f7b684" right="#f9cfb0, #ffd7a4, #f7b684" blur="3"/>
    <path d="M598 394C580 376 566 356 554 326" left="#9c5a7a, #c98488, #eeb59a" right="#c57e84, #e3a390, #eeb59a" blur="0.6, 3"/>
   </diffusion>

   <clipPath id="main"><path d="M611 70C672 150 726 280 738 392C698 398 652 400 611 398Z"/></clipPath>
   <diffusion x="608" y="66" width="134" height="336" clip-path="url(#main)">
    <path d="M609 66V402" left="#f8cdb4, #ffe6bc 50%, #f9bd8c"/>
    <path d="M613 68C675 150 729 280 741 396" right="#d6a0a8, #94689a 50%, #6c4c86"/>
    <path d="M622 130C650 220 664 310 662 402" left="#ecb8ac, #eaa99a, #cf8384" right="#ecb8ac, #eaa99a, #cf8384" blur="3"/>
    <path d="M736 391C716 378 698 360 682 336" left="#5f447e, #8a5c88, #bb8292" right="#8a6090, #aa7494, #bb8292" blur="0.6, 3"/>
   </diffusion>
   <g name="battens" fill="none" stroke="#5a3c70" stroke-opacity="0.4" stroke-width="1.2" stroke-linecap="round" clip-path="url(#main)">
    <bezier points="612,146 634,138 658,140"/>
    <bezier points="612,208 646,196 690,202"/>
    <bezier points="612,272 660,258 715,266"/>
    <bezier points="612,336 668,324 732,331"/>
   </g>
   <g name="spars" fill="none" stroke="#2a1e40" stroke-linecap="round">
    <path d="M609.5 60V430" stroke-width="3"/>
    <path d="M610 401L742 395" stroke-width="3.2"/>
    <path d="M609 104L604 112M488 410L482 422M609 62Q722 196 740 394M600 396L634 428M716 397L712 428" stroke-width="0.6" stroke-opacity="0.7"/>
   </g>
   <path d="M610 60C620 56 626 63 640 61C628 67 620 64 610 68Z" fill="#f0705a"/>
   <path d="M580 428L590 416Q630 413 668 417L672 430Z" fill="#3b2b52"/>
   <path d="M598 421h12M618 420.5h12M638 421h12" stroke="#ffd58a" stroke-width="2.6" stroke-linecap="round"/>

   <clipPath id="hull"><path d="M472 421C560 430 670 430 756 422C750 434 738 443 716 448C660 452 580 462 520 460C500 450 484 437 472 421Z"/></clipPath>
   <diffusion x="470" y="418" width="290" height="46" clip-path="url(#hull)">
    <path d="M470 423C560 432.5 670 432.5 760 423.5" left="#ffdc9c, #f0a880, #a06c88" right="#a85a62, #54335c 25%, #2a2450"/>
    <path d="M500 460C580 464 660 454 760 446" left="#3a2750, #15173a 30%, #121638"/>
   </diffusion>
  </g>

  <!-- The water in front of the hull: foam, its shadow, and the sails' reflection. -->
  <diffusion x="440" y="432" width="480" height="108">
   <path d="M440 432H920V540H440Z" inside="transparent"/>
   <path d="M462 456C480 455 492 446 508 445S540 451 580 453S660 449 700 450S790 455 900 451" left="transparent" right="transparent, #ffe9cf 7%, #f3c3b4 16%, #a683a4 36%, #8a70a0 52%, #d9b0bc 62%, #8a70a080 80%, transparent" blur="0.5"/>
   <path d="M462 456C484 458 496 453 512 453S545 456 580 456S660 452 700 453S790 460 900 451" blur="1.2"
     left="transparent, #b57c8c 9%, #5a426e 26%, #33305e 52%, #54467a 62%, #3a346660 82%, transparent"
     right="transparent, #3a2c56 9%, #14173c 22%, #101438 52%, #1a1d48 62%, #1a1d4840 80%, transparent"/>
   <path d="M490 478C540 474 580 482 630 478S700 475 760 478" left="transparent, #161a42 25%, #14183e 75%, transparent" right="transparent, #d9957ea0 25%, #a06c7e90 60%, transparent" blur="1"/>
   <path d="M504 492C550 489 590 494 630 493S700 492 744 494" left="transparent, #262650a0, transparent" right="transparent, #c9887a70 25%, #8a5e7c68 60%, transparent" blur="1.4"/>
   <path d="M470 505C540 510 640 514 780 501" left="#14183e00, #14183e80, #14183e00" right="transparent" blur="1.6"/>
  </diffusion>
 </page>
</batten>
