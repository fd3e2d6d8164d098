from pages.frame.model_page import model_page
from pages.views.k_out_of_n import VIEW

model_page(VIEW)
